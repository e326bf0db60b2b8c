// LV2's activate has to forget all input, and JUCE's does nothing. So JUCE's entry point is built under another name,
// and this one hands out a copy of its descriptor. The handles stay JUCE's own, since its editor is given them by the
// host.
#undef lv2_descriptor

#include "Plugin/Processor.h"

#include <lv2/core/lv2.h>

extern "C" const LV2_Descriptor* faltungJuceLv2Descriptor (std::uint32_t index);

namespace faltung
{
namespace
{
/** Which processor a handle stands for. A host may activate on its audio thread, so looking one up takes no lock:
   entries are used again, and never taken out of the list.
*/
class Handles
{
public:
    ~Handles()
    {
        for (std::unique_ptr<Entry> entry (first); entry;)
            entry.reset (entry->next);
    }

    void add (LV2_Handle handle, Processor* processor)
    {
        const std::lock_guard lock (adding);
        auto* entry = find (nullptr);

        if (entry == nullptr)
            first = entry = new Entry { first };

        entry->processor = processor;
        entry->handle = handle;
    }

    void remove (LV2_Handle handle) const noexcept { find (handle)->handle = nullptr; }
    Processor& processorOf (LV2_Handle handle) const noexcept { return *find (handle)->processor; }

private:
    struct Entry
    {
        Entry* next;
        std::atomic<LV2_Handle> handle { nullptr };
        Processor* processor = nullptr;
    };

    Entry* find (LV2_Handle handle) const noexcept
    {
        Entry* entry = first;

        while (entry != nullptr && entry->handle != handle)
            entry = entry->next;

        return entry;
    }

    std::mutex adding;
    std::atomic<Entry*> first { nullptr };
};

Handles handles;

const LV2_Descriptor& fromJuce()
{
    return *faltungJuceLv2Descriptor (0);
}

LV2_Descriptor withActivation()
{
    auto descriptor = fromJuce();

    descriptor.instantiate =
        [] (const LV2_Descriptor* self, double rate, const char* bundle, const LV2_Feature* const* features)
    {
        auto* handle = fromJuce().instantiate (self, rate, bundle, features);

        if (handle != nullptr)
            handles.add (handle, Processor::newestOnThisThread());

        return handle;
    };

    descriptor.activate = [] (LV2_Handle handle)
    {
        fromJuce().activate (handle);
        handles.processorOf (handle).reset();
    };

    descriptor.cleanup = [] (LV2_Handle handle)
    {
        handles.processorOf (handle).stopAnnouncing();
        handles.remove (handle);
        fromJuce().cleanup (handle);
    };

    return descriptor;
}
} // namespace
} // namespace faltung

extern "C" LV2_SYMBOL_EXPORT const LV2_Descriptor* lv2_descriptor (std::uint32_t index)
{
    static const auto descriptor = faltung::withActivation();
    return index == 0 ? &descriptor : nullptr;
}
