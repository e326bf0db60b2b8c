#include "Kernels/Measuring/Level.h"
#include "Plugin/Core/Advice/DisabledReason.h"
#include "Plugin/Core/Editing/Pages.h"
#include "Plugin/Core/Rig.h"
#include "Plugin/Core/Storage/State.h"
#include "Support/Fixtures.h"

#include <random>

namespace faltung::test
{
namespace
{
Patch patchWith (std::initializer_list<std::pair<Param, double>> values)
{
    Patch patch;

    for (const auto& [param, value] : values)
        patch.parameters.setValue (param, value);

    return patch;
}

std::string textOf (const Binding& binding)
{
    return binding.text (binding.position());
}

ParameterSet afterTyping (const Binding& binding, std::string_view text)
{
    return binding.after (binding.parse (text).value_or (binding.position()));
}

bool canReach (Param param, const Patch& patch)
{
    for (auto page = 0; page <= static_cast<int> (Page::setup); ++page)
        for (const auto id : controlsOn (static_cast<Page> (page), patch, {}))
            if (id.param == param || Binding (id, patch).spec().param == param)
                return true;

    return false;
}

/** The magnitude at the frequency of one point of a plot's curve. */
double levelAt (const Signal& taps, double rate, std::size_t point)
{
    const auto hertz = PlotData::hertz.valueAt (static_cast<double> (point) / 199);
    std::complex<double> sum;

    for (std::size_t n = 0; n < taps.size(); ++n)
        sum += std::polar (1.0, -2 * std::numbers::pi * hertz / rate * static_cast<double> (n)) * taps[n];

    return toDecibels (std::abs (sum));
}
} // namespace

TEST_CASE ("Whatever shapes a sound has a control, and nothing that cannot apply has one", "[plugin]")
{
    std::mt19937 random (1);

    for (int round = 0; round < 100; ++round)
    {
        Patch patch;
        patch.details.file = embedIr ({ { decayingNoise (round % 2 == 0 ? 500 : 8000, 8000, 1) }, 16000 }, "");
        patch.details.second = round % 3 == 0 ? patch.details.file : nullptr;

        for (auto& normalized : patch.parameters.all)
            normalized = static_cast<float> (random() % 100) / 99;

        // The source's buttons, the Mix knob and the header have the rest.
        for (const auto& spec : parameterSpecs().subspan (2))
        {
            INFO (spec.id);
            const auto applies = disabledReason (spec.param, patch).empty();

            if (spec.param != Param::bypass && spec.param != Param::model && (! applies || isInUse (spec.param, patch)))
                CHECK (canReach (spec.param, patch) == applies);
        }
    }
}

TEST_CASE ("One click from any state gives a Gaussian smoother", "[plugin]")
{
    std::mt19937 random (GENERATE (1U, 2U, 3U, 4U));
    Rig rig;

    for (const auto& spec : parameterSpecs())
        rig.instance.patch.setNormalized (spec.param, static_cast<float> (random() % 100) / 99);

    rig.set (Param::bypass, 0);
    rig.set (Param::sigma, 0.002);
    rig.instance.loader.chooseSource (SourceChoice::gaussian);
    rig.instance.settle();
    rig.prepare (mono);

    Signal bell (rig.latency + 500);

    for (std::size_t n = 0; n < bell.size(); ++n)
        bell[n] = std::exp (-0.5 * std::pow ((static_cast<double> (n) - static_cast<double> (rig.latency)) / 96, 2))
                  / (96 * std::sqrt (2 * std::numbers::pi));

    CHECK (errorDb (rig.play ({ impulse (bell.size()) })[0], bell) < -60);

    rig.instance.loader.chooseSource (SourceChoice::plate);
    rig.instance.settle();
    CHECK ((rig.get (Param::mix) == 30 && rig.get (Param::smoothingRange) == 0
            && rig.instance.patch.get().askedSettings().plate.isSet()));
}

TEST_CASE ("Old projects open in a fitting layout", "[plugin]")
{
    auto patch = loadState (contentsOf (fixture ("state-version-1.bin"))).patch;
    CHECK ((soundKindOf (patch) == SoundKind::cabinet && sourceChoiceOf (patch) == SourceChoice::file));

    patch.parameters.setValue (Param::source, static_cast<double> (SourceKind::room));
    CHECK ((soundKindOf (patch) == SoundKind::reverb && sourceChoiceOf (patch) == SourceChoice::room));

    patch.parameters.setValue (Param::source, static_cast<double> (SourceKind::off));
    CHECK (sourceChoiceOf (patch) == SourceChoice::gaussian);
    CHECK (soundKindOf (loadState (contentsOf (fixture ("state-version-4.bin"))).patch) == SoundKind::room);
}

TEST_CASE ("Decay is in seconds, whichever parameter it moves", "[plugin]")
{
    const Binding ofModel (Param::decay, patchWith ({ { Param::room, 3 }, { Param::decay, 50 } }));
    CHECK (textOf (ofModel) == "1.50 s");
    CHECK ((afterTyping (ofModel, "2").value (Param::room) == 4
            && afterTyping (ofModel, "800 ms").value (Param::room) == 1.6));

    const Binding ofFile (Param::decay, patchWith ({ { Param::source, 2 }, { Param::stretch, 200 } }), 1.2);
    CHECK (textOf (ofFile) == "2.40 s");
    CHECK ((afterTyping (ofFile, "1.2 s").value (Param::decay) == 50
            && afterTyping (ofFile, "25%").value (Param::decay) == 25));
}

TEST_CASE ("With sync on, a time shows its note, and Size keeps the room's proportions", "[plugin]")
{
    auto patch = patchWith ({ { Param::predelay, 0.24 } });
    patch.parameters = Binding (Param::predelaySync, patch).after (1);
    const Binding predelay (Param::predelay, patch);
    CHECK ((textOf (predelay) == "1/8" && patch.predelay() == 0.25 && predelay.text (0) == "1/64 T"));

    const Binding size ({ Param::roomLength, ControlId::Alias::size }, patch);
    const auto half = afterTyping (size, "18 m"), least = size.after (0);
    CHECK ((half.value (Param::roomWidth) == 10.5 && half.value (Param::micX) == 8
            && half.value (Param::distance) == 5.5));
    CHECK ((least.value (Param::roomHeight) == 1 && least.value (Param::roomLength) == 2.4));

    CHECK (textOf ({ Param::distance, patchWith ({ { Param::distance, 100 } }) }) == "20.0 m");
    CHECK (afterTyping ({ Param::sigma, patchWith ({ { Param::smoothingRange, 1 } }) }, "5 ms")
               .index (Param::smoothingRange)
           == 2);
}

TEST_CASE ("The filters' curve is what they do to the sound, with the gain that makes up for them", "[plugin]")
{
    const Scratch scratch;
    Signal click (500);
    click[100] = 1;
    Rig rig;
    rig.load (scratch, { click }, 44100);
    rig.set (Param::normalize, static_cast<double> (Normalize::loudness));
    ++rig.instance.builder.watchers;
    rig.prepare (mono);
    const auto plain = rig.play ({ impulse (8000) })[0];

    rig.set (Param::treble, -9);
    rig.set (Param::lowCut, 400);
    rig.prepare (mono);
    const auto filtered = rig.play ({ impulse (8000) })[0];
    const auto plotData = rig.instance.status().plotData;
    CHECK (plotData->makeUpDb > 3);

    for (const auto point : { 60U, 100U, 150U, 190U, 194U })
        CHECK_NEAR (plotData->filterShape[point], levelAt (filtered, 48000, point) - levelAt (plain, 48000, point),
                    0.2);

    // Up there the shelf is level.
    CHECK_NEAR (plotData->filterShape[198], plotData->filterShape[190], 0.1);
}
} // namespace faltung::test
