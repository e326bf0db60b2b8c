#include "Plugin/Core/Patch/SharedPatch.h"

#include "Plugin/Core/Patch/HostRecall.h"

namespace faltung
{
SharedPatch::SharedPatch()
{
    replace ({}, Scope::all);
}

float SharedPatch::normalized (Param param) const noexcept
{
    return all[static_cast<std::size_t> (param)];
}

void SharedPatch::setNormalized (Param param, float normalized) noexcept
{
    normalized = normalized > 0 ? std::min (normalized, 1.0F) : 0;
    const auto step = std::abs (normalized - all[static_cast<std::size_t> (param)].exchange (normalized));

    if (step > 0 && param != Param::bypass)
        ++moveCount;

    // The counts rise after the value is stored, so that no snapshot has a new count with the old value.
    if (step > 0 && specOf (param).shapesKernel())
    {
        generationCount += isJump (step) ? 1 : 0;
        ++revisionCount;
    }
}

void SharedPatch::setTempo (double beatsAMinute) noexcept
{
    if (! (beatsAMinute >= 1 && beatsAMinute <= 10000))
        return;

    // A tempo that follows a clock jitters, and each change is a build.
    const auto rounded = static_cast<float> (std::round (beatsAMinute * 100) / 100);
    hasHostsTempo.store (true, std::memory_order_relaxed);

    if (tempo.load (std::memory_order_relaxed) != rounded)
    {
        tempo = rounded;
        revisionCount += normalized (Param::predelaySync) > 0 || normalized (Param::lengthSync) > 0 ? 1 : 0;
    }
}

ParameterSet SharedPatch::parameters() const noexcept
{
    ParameterSet copy;
    std::copy (all.begin(), all.end(), copy.all.begin());
    return copy;
}

SharedPatch::Snapshot SharedPatch::snapshot() const
{
    const std::lock_guard lock (mutex);
    return { revisionCount, generationCount, { parameters(), details, tempo } };
}

std::vector<Param> SharedPatch::replace (Patch next, Scope scope)
{
    std::vector<Param> changed;
    changed.reserve (parameterCount);
    const std::lock_guard lock (mutex);

    // The audio thread takes no lock. What it reads between the two steps belongs to a generation that no kernel has.
    ++generationCount;
    std::swap (details, next.details);

    if (scope == Scope::all && ! hasHostsTempo)
        tempo = next.tempo;

    for (const auto& spec : parameterSpecs())
    {
        const auto param = spec.param;
        const auto isSet = scope == Scope::all || (scope == Scope::preset && param != Param::bypass)
                           || (scope == Scope::source && (param == Param::source || param == Param::normalize));

        if (isSet && all[static_cast<std::size_t> (param)].exchange (next.parameters[param]) != next.parameters[param])
            changed.push_back (param);
    }

    ++generationCount;
    ++replacementCount;
    ++revisionCount;
    return changed;
}
} // namespace faltung
