#include "Plugin/Core/Playing/Audition.h"

#include "Base/Random.h"

#include <cmath>

namespace faltung
{
namespace
{
/** A cubic through four samples is enough for a clip to listen to, and is exact at its own rate. */
float sampleAt (const std::vector<float>& samples, double position) noexcept
{
    const auto at = [&] (std::size_t index) { return index < samples.size() ? samples[index] : 0.0F; };
    const auto i = static_cast<std::size_t> (position);
    const auto t = static_cast<float> (position - static_cast<double> (i));
    const auto a = at (i - 1), b = at (i), c = at (i + 1), d = at (i + 2);
    return b + 0.5F * t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
}
} // namespace

const Audition::Clip& Audition::Clip::click()
{
    static const auto clip = []
    {
        Clip made;
        Random random (1);

        for (int n = 0; n < 400; ++n)
            made.samples.push_back (static_cast<float> ((random.uniform() - 0.5) * std::exp (-n / 60.0)));

        return made;
    }();

    return clip;
}

void Audition::addTo (float* const* channels, std::size_t channelCount, std::size_t frames, double rate) noexcept
{
    if (const auto now = requests.load(); now != seenRequests)
    {
        seenRequests = now;
        current = wanted;
        position = 0;
    }

    if (current == nullptr)
        return;

    const auto& samples = current->samples;
    const auto step = current->rate / rate;

    for (std::size_t channel = 0; channel < channelCount; ++channel)
        for (std::size_t n = 0; n < frames; ++n)
            channels[channel][n] += sampleAt (channel == 1 && ! current->right.empty() ? current->right : samples,
                                              position + step * static_cast<double> (n));

    position += step * static_cast<double> (frames);

    if (position < static_cast<double> (samples.size()))
        return;

    position = 0;

    if (! current->repeats)
    {
        if (auto* ended = current; requests == seenRequests)
            wanted.compare_exchange_strong (ended, nullptr);

        current = nullptr;
    }
}
} // namespace faltung
