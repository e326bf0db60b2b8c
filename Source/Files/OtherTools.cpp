#include "Files/OtherTools.h"

#include "Base/Messages/Diagnostic.h"
#include "Files/System/Paths.h"
#include "Files/Text/TextEncoding.h"
#include "Files/Text/TextLines.h"

namespace faltung
{
namespace
{
/** What a configuration is and what to do instead, if the line gives it away. Else empty. */
std::string_view configurationOf (std::string_view line, bool isNamedConf)
{
    const auto has = [line] (std::string_view part) { return line.find (part) != std::string_view::npos; };

    if (line.starts_with ("convolution:") || line.starts_with ("include:"))
        return "it is an Equalizer APO configuration, and not taps; give `ir` for each file of its Convolution lines";

    if (line == "pipeline:" || line == "devices:" || line == "filters:" || line == "type: conv")
        return "it is a CamillaDSP configuration, and not taps; give `ir` for the filename of each Conv filter";

    if (line.starts_with ("filter_length:") || (line.starts_with ("coeff ") && has ("{")))
        return "it is a BruteFIR configuration, and not taps; give `ir` for the filename of each coeff, with "
               "`ir-format` if it is raw";

    if (! isNamedConf && (line.starts_with ("/convolver/new") || line.starts_with ("/impulse/")))
        return "it is a jconvolver configuration, and not taps; give it a name that ends in .conf";

    return {};
}
} // namespace

void refusePackages (InputFile& input)
{
    if (const auto start = input.peek (0, 32);
        start.starts_with ("MATLAB") && start.find ("MAT-file") != std::string::npos)
        throw Error ("{}: it is a MATLAB file, which cannot be read; export the taps there with writematrix(h(:), "
                     "'taps.txt') or audiowrite",
                     input.name());

    if (extensionOf (input.name()) == "sofa")
        throw Error ("{}: SOFA has to be the only `ir`, and cannot be `second` or a mask; apply it in a run of its own",
                     input.name());

    if (input.peek (0, 8) == "\x89HDF\r\n\x1a\n")
        throw Error ("{}: it is HDF5; if it is SOFA, give it a name that ends in .sofa", input.name());

    if (input.peek (0, 4) == "PK\x03\x04")
        throw Error ("{}: it is a zip archive; unpack it, and give one of the IRs in it", input.name());
}

void refuseConfigurations (InputFile& input)
{
    const auto text = lowerCase (decodeText (input.peek (0, 16384)).value_or (""));

    for (TextLines lines (text); lines.next();)
        if (const auto kind = configurationOf (trimmed (lines.line()), extensionOf (input.name()) == "conf");
            ! kind.empty())
            throw Error ("{}: {}", input.name(), kind);

    for (TextLines lines (text); lines.next();)
        if (const auto line = trimmed (lines.line());
            line.starts_with ("graphiceq:")
            || (line.starts_with ("filter") && line.find (" fc ") != std::string_view::npos))
            throw IsEqualizer (
                "{}: it holds equalizer settings (Equalizer APO, AutoEq or REW), and not taps; give it as `eq`",
                input.name());
}
} // namespace faltung
