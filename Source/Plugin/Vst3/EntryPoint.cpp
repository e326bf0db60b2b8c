// Ardour gives a VST3 the layout that it starts with, and never asks for another: on a 5.1 track it would run three
// stereo instances. So JUCE's entry point is built under another name, and in Ardour this one adds a plugin for each
// wide layout. Other hosts get JUCE's factory as it is, with the one plugin.
#undef GetPluginFactory

#include "Plugin/Ardour.h"
#include "Plugin/Processor.h"

#if __has_include(<juce_audio_processors_headless/juce_audio_processors_headless.h>)
#include <juce_audio_processors_headless/format_types/VST3_SDK/pluginterfaces/base/ipluginbase.h>
#else
#include <juce_audio_processors/format_types/VST3_SDK/pluginterfaces/base/ipluginbase.h>
#endif

extern "C" Steinberg::IPluginFactory* PLUGIN_API faltungJuceVst3Factory();

namespace faltung
{
namespace
{
using namespace Steinberg;
using Set = juce::AudioChannelSet;

struct Variant
{
    std::string name;
    Set input, output;
};

/** A variant's class ID comes from its place here, and is in users' projects: add at the end. */
std::vector<Variant> describeVariants()
{
    const auto same = [] (const char* name, const Set& set) { return Variant { name, set, set }; };
    return { same ("Faltung Quad", Set::quadraphonic()),
             same ("Faltung 5.1", Set::create5point1()),
             same ("Faltung 7.1", Set::create7point1()),
             same ("Faltung 7.1.4", Set::create7point1point4()),
             same ("Faltung AmbiX 1", Set::ambisonic (1)),
             same ("Faltung AmbiX 2", Set::ambisonic (2)),
             same ("Faltung AmbiX 3", Set::ambisonic (3)),
             { "Faltung 5.1 to Stereo", Set::create5point1(), Set::stereo() },
             { "Faltung 7.1 to Stereo", Set::create7point1(), Set::stereo() } };
}

/** JUCE's classes, of which the first is the plugin, and then the variants. */
class Factory final : public IPluginFactory3
{
public:
    explicit Factory (IPluginFactory3& wrapped) : inner (wrapped) {}
    ~Factory() { inner.release(); }

    tresult PLUGIN_API queryInterface (const TUID id, void** object) override
    {
        const auto is = [id] (const TUID other) { return FUnknownPrivate::iidEqual (id, other); };
        const auto isKnown =
            is (FUnknown_iid) || is (IPluginFactory_iid) || is (IPluginFactory2_iid) || is (IPluginFactory3_iid);
        *object = isKnown ? this : nullptr;
        references += isKnown ? 1 : 0;
        return isKnown ? kResultOk : kNoInterface;
    }

    uint32 PLUGIN_API addRef() override { return ++references; }

    uint32 PLUGIN_API release() override
    {
        const auto left = --references;
        const std::unique_ptr<Factory> last (left == 0 ? this : nullptr);
        return left;
    }

    tresult PLUGIN_API getFactoryInfo (PFactoryInfo* info) override { return inner.getFactoryInfo (info); }
    tresult PLUGIN_API setHostContext (FUnknown* context) override { return inner.setHostContext (context); }
    int32 PLUGIN_API countClasses() override { return inner.countClasses() + static_cast<int32> (variants.size()); }

    tresult PLUGIN_API getClassInfo (int32 index, PClassInfo* info) override
    {
        return describe (index, info, &IPluginFactory3::getClassInfo);
    }
    tresult PLUGIN_API getClassInfo2 (int32 index, PClassInfo2* info) override
    {
        return describe (index, info, &IPluginFactory3::getClassInfo2);
    }
    tresult PLUGIN_API getClassInfoUnicode (int32 index, PClassInfoW* info) override
    {
        return describe (index, info, &IPluginFactory3::getClassInfoUnicode);
    }

    tresult PLUGIN_API createInstance (FIDString classId, FIDString interfaceId, void** object) override
    {
        PClassInfo plugin, info;
        inner.getClassInfo (0, &plugin);

        for (std::size_t place = 0; classId != nullptr && place < variants.size(); ++place)
        {
            getClassInfo (inner.countClasses() + static_cast<int32> (place), &info);

            if (FUnknownPrivate::iidEqual (classId, info.cid))
            {
                const Processor::BusesLayout layout { { variants[place].input }, { variants[place].output } };
                const juce::ScopedValueSetter fixed (Processor::fixedLayoutOnThisThread(), &layout);
                return inner.createInstance (plugin.cid, interfaceId, object);
            }
        }

        return inner.createInstance (classId, interfaceId, object);
    }

private:
    template <typename Info, typename Getter>
    tresult describe (int32 index, Info* info, Getter get)
    {
        if (index < inner.countClasses())
            return (inner.*get) (index, info);

        const auto place = static_cast<std::size_t> (index - inner.countClasses());

        if (place >= variants.size() || (inner.*get) (0, info) != kResultOk)
            return kInvalidArgument;

        const auto& name = variants[place].name;
        std::copy_n (name.c_str(), name.size() + 1, std::begin (info->name));
        info->cid[sizeof (TUID) - 1] = static_cast<int8> (place + 1);
        return kResultOk;
    }

    IPluginFactory3& inner;
    const std::vector<Variant> variants = describeVariants();
    std::atomic<uint32> references { 1 };
};
} // namespace
} // namespace faltung

extern "C" SMTG_EXPORT_SYMBOL Steinberg::IPluginFactory* PLUGIN_API GetPluginFactory()
{
    auto* own = faltungJuceVst3Factory();
    return faltung::isInArdour()
               ? std::make_unique<faltung::Factory> (*static_cast<Steinberg::IPluginFactory3*> (own)).release()
               : own;
}
