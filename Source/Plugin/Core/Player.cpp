#include "Plugin/Core/Player.h"

namespace faltung
{
namespace
{
bool haveOneKernel (const Sound& a, const Sound& b)
{
    const auto specs = parameterSpecs();
    return a.extras == b.extras
           && std::all_of (specs.begin(), specs.end(), [&] (const ParameterSpec& spec) { return ! spec.shapesKernel() || a.positions[spec.param] == b.positions[spec.param]; });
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

    builtFrom = store.sound();
    publish (builder.build (*builtFrom, layout));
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
}

void Player::rebuildIfChanged()
{
    if (live)
        live->collect();

    auto sound = store.sound();

    if (builtFrom && haveOneKernel (sound, *builtFrom))
        return;

    auto result = builder.build (sound, prepared);
    builtFrom = std::move (sound);

    if (result != newest && live)
        live->change (result->prepared.kernel);

    publish (std::move (result));
}

void Player::publish (std::shared_ptr<const BuiltSound> result)
{
    const std::lock_guard lock (publishing);
    newest.swap (result);
}

std::shared_ptr<const BuiltSound> Player::built() const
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

    mixer->process (*live, store.positions, isBypassed || store.positions.get (Param::bypass) >= 0.5F, channels, frames);

    for (std::size_t c = 0; isWatched && c < outputMeters.size(); ++c)
        outputMeters[c].feed (channels[c % prepared.outputs], frames);
}
} // namespace faltung
