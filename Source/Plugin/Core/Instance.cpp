#include "Plugin/Core/Instance.h"

#include "Plugin/Core/Patch/HostRecall.h"
#include "Plugin/Core/Storage/State.h"

namespace faltung
{
void Instance::prepare (const HostLayout& layout)
{
    if (handOver == nullptr || layout != prepared)
    {
        handOver = nullptr;
        liveValues.reset();
        prepared = layout;
        rate = layout.rate;
        handOver = &builder.prepare (layout);

        if (patch.get().aligns())
            builder.catchUp (Builder::Caller::host);
    }

    reset();
    reportLatency();
}

// Several threads may be here at once. Whichever calls the host last has seen the latest value, or goes round again.
void Instance::reportLatency()
{
    const auto latency = [this]
    { return latencyFor (patch.normalized (Param::smoothingRange), rate) + builder.alignedFrames(); };

    for (auto frames = reportedLatency.load(); frames != latency(); reportedLatency = frames)
        host.latencyChanged (frames = latency());
}

void Instance::renderOffline() noexcept
{
    loader.waitUntilDone();

    try
    {
        if (! handOver->isFading())
            builder.catchUp (Builder::Caller::offlineRender);
    }
    catch (const std::bad_alloc&) // NOLINT(bugprone-empty-catch): the old slot plays on
    {}

    handOver->catchUpNow();
}

// If the generation changes meanwhile, there is no telling which one the values belong to, and the last ones stand.
void Instance::readLevels (bool mayWait) noexcept
{
    const auto generation = patch.generation();
    ParameterSet now;

    for (const auto param : liveParams)
        now[param] = patch.normalized (param);

    const auto bypass = patch.normalized (Param::bypass);

    if (patch.generation() != generation)
        return;

    const auto isNew = now != liveValues;
    const auto gains = isNew ? now.gains() : levels.gains;

    isBypassOn = bypass >= 0.5F;

    // A leap of the wet gain is held back for one block, in case a new kernel belongs with it.
    isLeapWaiting = mayWait && isLeap (levels.gains, gains) && generation == levels.generation && ! isLeapWaiting;

    if (! isLeapWaiting)
    {
        levels = { gains, generation, isNew ? Ducking::of (now.liveSettings(), prepared.rate) : levels.ducking };
        liveValues = now;
    }
}

void Instance::process (float* const* channels, std::size_t frames, const Call& call) noexcept
{
    unreadState.noteBlock (call.hasPlayheadMoved);
    builder.setOffline (call.isOffline);
    patch.setTempo (call.tempo);

    if (handOver == nullptr)
        return;

    const auto resets = mustReset.load (std::memory_order_relaxed) && mustReset.exchange (false);

    if (resets)
        handOver->reset();

    if (call.isOffline)
        renderOffline();
    else
        callSizes.add (frames);

    // A change of plan must not cut a tail short, so a very long kernel waits for silence.
    if (handOver->holdsAllThatRings())
        builder.setUsualFrames (callSizes.usual());

    // No clip may find its way into a bounce.
    if (! call.isOffline)
        audition.addTo (channels, prepared.input.isAmbisonic() ? 1 : std::min<std::size_t> (prepared.input.channels, 2),
                        frames, prepared.rate);
    else if (audition.playing() != nullptr)
        audition.play (nullptr);

    const auto isWatched = builder.watchers.load (std::memory_order_relaxed) > 0;

    for (std::size_t c = 0; isWatched && c < prepared.input.channels; ++c)
        inputMeters[c].feed (channels[c], frames);

    readLevels (! call.isOffline && ! resets);
    handOver->process (channels, frames, levels, call.isBypassed || isBypassOn);

    for (std::size_t c = 0; isWatched && c < prepared.output.channels; ++c)
        outputMeters[c].feed (channels[c], frames);

    if (const auto reduction = static_cast<float> (handOver->duckingDb()); isWatched)
        duckMeter.feed (&reduction, 1);

    // Last, since the host may answer by preparing again.
    if (call.isOffline)
        reportLatency();
}

std::string Instance::saveState()
{
    auto unread = unreadState.toSave();
    return unread ? std::move (*unread) : faltung::saveState (editHistory.project());
}

void Instance::restoreState (std::string_view state)
{
    Project restored;

    try
    {
        restored = loadState (state);
    }
    catch (const std::exception& problem)
    {
        unreadState.keep (state);
        loader.post (Notice::of (problem));
        return;
    }

    loader.cancelAll();
    loader.post ({});
    const auto changed = editHistory.restore (std::move (restored));
    unreadState.keep ({});
    builder.catchUp (Builder::Caller::host);
    host.patchReplaced (changed, false);
    reportLatency();
}

void Instance::settle()
{
    loader.waitUntilDone();
    builder.catchUp (Builder::Caller::host);
    reportLatency();
}

Instance::Status Instance::status() const
{
    const auto playing = patch.get();
    const auto& details = playing.details;
    Status now { builder.plotData(),
                 details.file,
                 details.second,
                 details.presetName,
                 ! details.presetName.empty() && playing.mark() != details.presetMark,
                 editHistory.status(),
                 loader.notice(),
                 loader.isBusy() };
    // The kernel's notice waits behind a failed load, and behind an export unless it is an error.
    if (const auto ofKernel = kernelNotice(); ! now.notice.isError && (now.notice.command.empty() || ofKernel.isError))
        now.notice = now.notice.command.empty() ? ofKernel.followedBy (now.notice) : ofKernel;

    return now;
}

Notice Instance::kernelNotice() const
{
    const auto built = builder.kernel();
    const auto hasDry = patch.parameters().liveSettings().hasDry();

    auto notice = built ? built->notice.followedBy (Notice::of (built->prepared.warnings (hasDry))) : Notice {};
    const std::lock_guard lock (dismissing);

    if (notice.topic == dismissedTopic)
        return {};

    dismissedTopic.clear();
    return notice;
}

void Instance::dismissNotice()
{
    const auto ofKernel = kernelNotice();
    const auto isShown = ! ofKernel.isEmpty() && status().notice.topic.starts_with (ofKernel.topic);
    loader.post ({});

    if (const std::lock_guard lock (dismissing); isShown)
        dismissedTopic = ofKernel.topic;
}

// A load that is under way belongs to the sound as it is, and a preset that is being saved must not be lost.
void Instance::goTo (EditHistory::Changed (EditHistory::*step)())
{
    loader.afterJobs ([this, step] { return (editHistory.*step)(); });
}

void Instance::undo()
{
    goTo (&EditHistory::undo);
}

void Instance::redo()
{
    goTo (&EditHistory::redo);
}

void Instance::selectSide (bool isB)
{
    loader.afterJobs ([this, isB] { return editHistory.selectSide (isB); });
}

void Instance::copyToOtherSide()
{
    goTo (&EditHistory::copyToOtherSide);
}

void Instance::lockMix (bool isLocked)
{
    editHistory.lockMix (isLocked);
    host.patchReplaced ({}, true);
}

void Instance::removeSecond()
{
    loader.afterJobs (
        [this]
        {
            return editHistory.edit (
                [] (Patch& next)
                {
                    next.details.second = nullptr;
                    next.details.secondChannels.clear();
                });
        });
}

void Instance::renamePreset (const std::string& name)
{
    loader.afterJobs ([this, name]
                      { return editHistory.edit ([&] (Patch& next) { next.details.presetName = name; }); });
}

void Instance::applySuggestion (const Suggestion& suggestion)
{
    auto rest = loader.notice();
    const auto ofKernel = kernelNotice().suggestions;

    // The suggestion may have been made for the file before.
    if (loader.isBusy()
        || (std::erase (rest.suggestions, suggestion) == 0
            && std::count (ofKernel.begin(), ofKernel.end(), suggestion) == 0))
        return;

    if (suggestion.load)
        return loader.load (*suggestion.load);

    const auto changed = editHistory.edit (
        [&] (Patch& next)
        {
            for (const auto& [param, value] : suggestion.values)
                next.parameters.setValue (param, value);
        });

    const auto holds = [now = patch.parameters()] (const auto& wanted)
    { return now.value (wanted.first) == wanted.second; };
    std::erase_if (rest.suggestions, [&] (const Suggestion& other)
                   { return ! other.load && std::all_of (other.values.begin(), other.values.end(), holds); });
    loader.post (std::move (rest));
    host.patchReplaced (changed, true);
}
} // namespace faltung
