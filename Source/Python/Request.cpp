#include "Python/Request.h"

#include "Files/ChooseSettings.h"
#include "Files/IrFiles.h"
#include "Files/Preset.h"
#include "Files/System/FileSystem.h"

namespace faltung::python
{
namespace
{
constexpr std::string_view ownKeywords[] { "preset", "tail", "level", "precision", "jobs" };

/** An array states no rate and keeps its level, as coefficients in a file do. */
ImpulseResponse irFrom (const std::string& keyword, const py::buffer_info& array)
{
    const auto frames = static_cast<std::size_t> (array.shape[0]), channels = static_cast<std::size_t> (array.shape[1]);
    const auto* values = static_cast<const double*> (array.ptr);
    requireWithinLimits (keyword, static_cast<double> (frames), static_cast<double> (channels));
    ImpulseResponse ir { std::vector (channels, Taps (frames)), 0, keyword, true };

    for (std::size_t n = 0; n < frames; ++n)
        for (auto& taps : ir.channels)
            if (taps[n] = *values++; ! std::isfinite (taps[n]))
                throw Error ("{}: frame {} is NaN or infinite; fix it", keyword, n);

    if (frames == 0 || channels == 0 || (keyword == "mask" && channels > 1))
        throw Error ("{}: it has {} of {}, which is no {}", keyword, counted (frames, "frame"),
                     counted (channels, "channel"), keyword == "mask" ? "mask" : "IR");

    return ir;
}

GivenValues givenFrom (const std::map<std::string, std::string>& values)
{
    GivenValues given;

    for (const auto& [keyword, json] : values)
    {
        auto name = keyword;
        std::replace (name.begin(), name.end(), '_', '-');
        const auto* setting = findSetting (name);

        if (setting == nullptr && std::count (std::begin (ownKeywords), std::end (ownKeywords), name) == 0)
            throw UsageError ("{} is no keyword; help(faltung.apply) lists them", excerpt (keyword));

        try
        {
            // Those that are no settings take a string or a number, as `column` does.
            given[name] = textsOfValue (setting != nullptr ? *setting : *findSetting ("column"), json);
        }
        catch (const UsageError& problem)
        {
            throw UsageError ("`{}`: {}", name,
                              setting != nullptr ? problem.what()
                                                 : "it takes a string or a number; see help(faltung.apply)");
        }
    }

    return given;
}

/** If the error is about a file that the settings or the keywords name, this throws it as such, with its keyword. */
void throwIfOfFile (const Error& problem, const GivenValues& files)
{
    for (const auto& [name, paths] : files)
    {
        for (const auto& path : paths)
        {
            if (! std::string_view (problem.what()).starts_with (path + ":")
                || dynamic_cast<const UsageError*> (&problem) != nullptr)
                continue;

            auto diagnostic = problem.diagnostic;
            diagnostic.subject = keywordOf (name) + ": " + diagnostic.subject;
            throw FileError (diagnostic, kindOf (toPath (path)) == FileKind::missing);
        }
    }
}

RenderJob jobFrom (const GivenValues& given, Settings settings)
{
    const auto textOf = [&] (const char* name) { return given.contains (name) ? given.at (name).back() : ""; };
    const auto precision = lowerCase (textOf ("precision"));

    if (! precision.empty() && precision != "single" && precision != "double")
        throw UsageError ("`precision`: {} is not one of single, double", excerpt (precision));

    return RenderJob (std::move (settings),
                      { textOf ("tail"), textOf ("level"),
                        precision.empty()
                            ? std::nullopt
                            : std::optional (precision == "single" ? Precision::float32 : Precision::float64),
                        given.contains ("edge"), given.contains ("gain") });
}

std::size_t threadsFrom (const GivenValues& given)
{
    const auto jobs = given.contains ("jobs") ? parseNumber (given.at ("jobs").back()).value_or (0) : 1;

    if (! (jobs >= 1 && jobs <= 4096) || jobs != std::floor (jobs))
        throw UsageError ("`jobs` has to be a whole number from 1 to 4096");

    return static_cast<std::size_t> (jobs);
}
} // namespace

std::shared_ptr<Request> Request::read (const std::map<std::string, std::string>& values,
                                        const std::map<std::string, py::buffer>& arrays)
{
    std::map<std::string, py::buffer_info> buffers;
    std::shared_ptr<Request> request;

    for (const auto& [keyword, array] : arrays)
        buffers.emplace (keyword, array.request());

    run (
        [&] (Warnings& warnings)
        {
            auto given = givenFrom (values);
            GivenValues files { { "preset",
                                  given.contains ("preset") ? given.at ("preset") : std::vector<std::string>() } };
            Sources sources;

            for (const auto& [keyword, buffer] : buffers)
            {
                given[keyword] = { keyword };

                if (keyword == "mask")
                    sources.mask = irFrom (keyword, buffer).channels.front();
                else
                    (keyword == "ir" ? sources.first : sources.second) = fileSource (irFrom (keyword, buffer));
            }

            try
            {
                const auto job = jobFrom (given, chooseSettings (given, warnings));
                const auto& settings = job.settings;
                files.insert ({ { "ir", settings.ir },
                                { "second", settings.second },
                                { "mask", { settings.mask } },
                                { "eq", { settings.eq } } });
                request = std::make_shared<Request> (
                    Request { job, loadSources (settings, warnings, std::move (sources)), threadsFrom (given) });

                for (const auto& setting : settingTable())
                    if (setting.group == Setting::Group::output && given.contains (setting.name))
                        request->mixingNames.emplace_back (setting.name);
            }
            catch (const Error& problem)
            {
                throwIfOfFile (problem, files);
                throw;
            }
        });

    return request;
}
} // namespace faltung::python
