#include "Plugin/Core/Player.h"

namespace faltung
{
namespace
{
bool haveOneKernel (const Patch& a, const Patch& b)
{
    const auto specs = parameterSpecs();
    return a.details == b.details
           && std::all_of (specs.begin(), specs.end(),
                           [&] (const ParameterSpec& spec)
                           { return ! spec.shapesKernel() || a.positions[spec.param] == b.positions[spec.param]; });
}
} // namespace

void Player::prepare (const Layout& layout)
{
    const std::lock_guard lock (building);
    live.reset();

    {
        const std::lock_guard guard (publishing);
        prepared = layout;
    }

    replacementsBuilt = store.replacements.load();
    const auto patch = store.patch();
    levels = { patch.positions[Param::mix], patch.positions[Param::gain], patch.positions[Param::width] };
    builtFrom.reset();
    publish (builder.build (patch, layout));
    builtFrom = patch;
    live = std::make_unique<LiveConvolver> (newest->prepared.kernel, layout.outputs, layout.rate);
    mixer.emplace (layout);
}

void Player::release()
{
    const std::lock_guard lock (building);
    live.reset();
}

void Player::update()
{
    const std::lock_guard lock (building);

    if (live ? ! isOffline : watchers > 0)
        rebuildIfChanged();
    else if (const auto patch = store.patch(); ! builtFrom || ! haveOneKernel (patch, *builtFrom))
        tail = patch.estimateTail();
    else
        publish (newest);
}

void Player::rebuildIfChanged()
{
    if (live)
        live->collect();

    const auto replacements = store.replacements.load();
    auto result = newest;

    if (auto patch = store.patch(); ! builtFrom || ! haveOneKernel (patch, *builtFrom))
    {
        result = builder.build (patch, prepared);
        builtFrom = std::move (patch);
    }

    if (result != newest && live)
        live->change (result->prepared.kernel);

    publish (std::move (result));
    replacementsBuilt = replacements;
}

void Player::publish (std::shared_ptr<const BuiltKernel> result)
{
    const auto& kernel = result->prepared.kernel;
    tail = static_cast<double> (std::max (kernel.length(), kernel.timeZero())) / result->layout.rate;

    const std::lock_guard lock (publishing);
    newest.swap (result);
}

std::shared_ptr<const BuiltKernel> Player::built() const
{
    const std::lock_guard lock (publishing);
    return newest;
}

Layout Player::layout() const
{
    const std::lock_guard lock (publishing);
    return prepared;
}

void Player::process (float* const* channels, std::size_t frames, Pace pace, bool isBypassed) noexcept
{
    if (! live || ! mixer)
        return;

    isOffline.store (pace == Pace::offline, std::memory_order_relaxed);

    if (mustReset.load (std::memory_order_relaxed) && mustReset.exchange (false))
    {
        live->reset();
        mixer->reset();
    }

    if (pace == Pace::offline && ! live->isFading())
    {
        const std::lock_guard lock (building);

        try
        {
            rebuildIfChanged();
        }
        catch (const std::bad_alloc&) // NOLINT(bugprone-empty-catch): the old kernel plays on
        {}

        live->catchUpNow();
    }

    const auto isWatched = watchers.load (std::memory_order_relaxed) > 0;

    for (std::size_t c = 0; isWatched && c < inputMeters.size(); ++c)
        inputMeters[c].feed (channels[c % prepared.inputs], frames);

    if (const Mixer::Levels now { store.positions.get (Param::mix), store.positions.get (Param::gain),
                                  store.positions.get (Param::width) };
        store.replacements == replacementsBuilt)
        levels = now;

    mixer->process (*live, levels, isBypassed || store.positions.get (Param::bypass) >= 0.5F, channels, frames);

    for (std::size_t c = 0; isWatched && c < outputMeters.size(); ++c)
        outputMeters[c].feed (channels[c % prepared.outputs], frames);
}
} // namespace faltung
