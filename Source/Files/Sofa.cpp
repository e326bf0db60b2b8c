#include "Files/Sofa.h"

#include "Base/Checkpoint.h"
#include "Files/System/FileSystem.h"
#include "Files/System/InputFile.h"

#include <mysofa.h>

namespace faltung
{
namespace
{
constexpr std::string_view readConvention = "SimpleFreeFieldHRIR";
constexpr double mostDelayFrames = 1 << 16, mostTaps = 1 << 26;

/** libmysofa gives up on most of these before it has their name. */
constexpr std::string_view otherConventions[] {
    "SimpleFreeFieldHRTF",    "SimpleFreeFieldHRSOS", "SimpleFreeFieldSOS", "SimpleFreeFieldTF",  "SimpleHeadphoneIR",
    "FreeFieldDirectivityTF", "FreeFieldHRTF",        "MultiSpeakerBRIR",   "SingleRoomMIMOSRIR", "SingleRoomSRIR",
    "SingleRoomDRIR",         "GeneralFIR",           "GeneralTF",          "GeneralSOS"
};

std::span<const float> valuesOf (const MYSOFA_ARRAY& array)
{
    return { array.values, array.values != nullptr ? array.elements : 0 };
}

std::string_view attribute (const MYSOFA_ATTRIBUTE* list, std::string_view name)
{
    for (; list != nullptr; list = list->next)
        if (list->name != nullptr && list->value != nullptr && name == list->name)
            return list->value;

    return {};
}

[[noreturn]] void refuseDamaged (const std::string& name, std::string_view cause)
{
    throw Error ("{}: it is damaged, or SOFA that cannot be read: {}; export it again", name, cause);
}

[[noreturn]] void refuseConvention (const std::string& name, std::string_view convention)
{
    throw Error ("{}: it is SOFA of the convention {}, and only {} is read; export its IRs as WAV", name,
                 excerpt (convention), readConvention);
}

void requireConsistent (const MYSOFA_HRTF& file, const std::string& name)
{
    const std::uint64_t places = file.M, delays = valuesOf (file.DataDelay).size();

    if (file.R != 2 || places == 0 || file.N == 0 || valuesOf (file.DataIR).size() / 2 != places * file.N
        || valuesOf (file.SourcePosition).size() != 3 * places || (delays != 0 && delays != 2 && delays != 2 * places))
        refuseDamaged (name, "its sizes do not fit two ears and its positions");

    if (const auto rates = valuesOf (file.DataSamplingRate); rates.empty() || ! (rates[0] >= 1000 && rates[0] <= 1e7F))
        refuseDamaged (name, "it states no usable rate");

    for (const auto* array : { &file.DataIR, &file.SourcePosition, &file.DataDelay })
        for (const auto value : valuesOf (*array))
            if (! std::isfinite (value)
                || (array == &file.DataDelay && ! (value > -0.5F && static_cast<double> (value) <= mostDelayFrames)))
                refuseDamaged (name, "a tap, a position or a delay is out of range");

    // The listener of this convention looks along x. Some files turn it in place of moving the source.
    const auto view = valuesOf (file.ListenerView);
    const auto isSpherical = attribute (file.ListenerView.attributes, "Type") == "spherical";

    for (std::size_t at = 0; at + 2 < view.size(); at += 3)
        if (std::abs (view[at + 1]) + std::abs (view[isSpherical ? at : at + 2]) > 1e-3F
            || (! isSpherical && view[at] < 0))
            refuseDamaged (name, "its listener does not look ahead");
}

std::vector<Point> placesOf (const MYSOFA_HRTF& file, const std::string& name)
{
    const auto type = attribute (file.SourcePosition.attributes, "Type");
    const auto values = valuesOf (file.SourcePosition);
    std::vector<Point> places;

    if (type != "spherical" && type != "cartesian")
        refuseDamaged (name, "its positions are neither spherical nor cartesian");

    for (std::size_t at = 0; at < values.size(); at += 3)
    {
        const Point given { static_cast<double> (values[at]), static_cast<double> (values[at + 1]),
                            static_cast<double> (values[at + 2]) };
        const auto [x, y, z] = towards (given.x, given.y);
        const auto distance = given.z > 0 ? given.z : 1;
        places.push_back (type == "spherical" ? Point { distance * x, distance * y, distance * z } : given);
    }

    return places;
}
} // namespace

HeadRelatedSet readSofa (const std::string& name)
{
    if (kindOf (toPath (name)) == FileKind::other)
        throw Error ("{}: SOFA cannot be read from a pipe; save it as a file", name);

    const auto bytes = InputFile (name).peek (0, 1 << 20);
    const auto plainName = nameForFopen (toPath (name));

    if (! plainName)
        throw Error ("{}: libmysofa cannot open a name with these letters; move it to a path of plain ones", name);

    if (! bytes.starts_with ("\x89HDF\r\n\x1a\n"))
        throw Error ("{}: it is not SOFA, since it is not HDF5; check that it is the right file", name);

    // mysofa_load_data() reads past the end of a damaged file, up to version 1.3.3 at least.
    int problem = 0;
    const std::unique_ptr<MYSOFA_HRTF, void (*) (MYSOFA_HRTF*)> file (mysofa_load (plainName->c_str(), &problem),
                                                                      mysofa_free);

    if (! file)
    {
        for (const auto convention : otherConventions)
            if (bytes.find (convention) != std::string_view::npos)
                refuseConvention (name, convention);

        refuseDamaged (name, fmt::format ("libmysofa gives error {}", problem));
    }

    if (const auto convention = attribute (file->attributes, "SOFAConventions"); convention != readConvention)
        refuseConvention (name, convention);

    requireConsistent (*file, name);
    const auto delays = valuesOf (file->DataDelay);
    const auto longest = delays.empty() ? 0 : std::lround (*std::max_element (delays.begin(), delays.end()));
    const auto frames = file->N + static_cast<std::size_t> (longest);

    if (2 * static_cast<double> (frames) * file->M > mostTaps)
        throw Error ("{}: it is past the limit of 2^26 taps over all directions; export fewer", name);

    HeadRelatedSet set { { {}, std::round (static_cast<double> (file->DataSamplingRate.values[0])), name },
                         placesOf (*file, name) };

    for (std::size_t channel = 0; channel < 2 * set.places.size(); ++channel)
    {
        checkpoint();
        auto& taps = set.ears.channels.emplace_back (frames);
        std::copy_n (file->DataIR.values + channel * file->N, file->N,
                     taps.data() + (delays.empty() ? 0 : std::lround (delays[channel % delays.size()])));
    }

    return set;
}

} // namespace faltung
