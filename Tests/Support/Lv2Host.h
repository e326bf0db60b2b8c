#pragma once

#include <lv2/atom/forge.h>
#include <lv2/buf-size/buf-size.h>
#include <lv2/options/options.h>
#include <lv2/patch/patch.h>
#include <lv2/state/state.h>

#include <algorithm>
#include <array>
#include <string>
#include <vector>

namespace faltung::test
{
/** The least of a host for Faltung's LV2, at 48 kHz. It needs nothing but LV2's headers. */
class Lv2Host
{
public:
    static constexpr std::int32_t blockFrames = 256;

    explicit Lv2Host (LV2_Descriptor_Function find) : plugin (*find (0))
    {
        const std::array<LV2_Options_Option, 2> options { { { LV2_OPTIONS_INSTANCE, 0,
                                                              idOf (LV2_BUF_SIZE__maxBlockLength), sizeof (blockFrames),
                                                              idOf (LV2_ATOM__Int), &blockFrames } } };
        const LV2_Feature mapping { LV2_URID__map, &map }, bounded { LV2_BUF_SIZE__boundedBlockLength, nullptr },
            given { LV2_OPTIONS__options, const_cast<LV2_Options_Option*> (options.data()) };
        const std::array<const LV2_Feature*, 4> features { &mapping, &bounded, &given };
        handle = plugin.instantiate (&plugin, 48000, "", features.data());

        std::uint32_t port = 4;

        for (void* data : std::array<void*, 5> { messages.data(), replies.data(), &latency, &freewheeling, &enabled })
            plugin.connect_port (handle, port++, data);

        lv2_atom_forge_init (&forge, &map);
        beginMessages();
        plugin.activate (handle);
    }

    ~Lv2Host()
    {
        plugin.deactivate (handle);
        plugin.cleanup (handle);
    }

    Lv2Host (const Lv2Host&) = delete;
    Lv2Host& operator= (const Lv2Host&) = delete;

    void reactivate()
    {
        plugin.deactivate (handle);
        plugin.activate (handle);
    }

    /** It is sent with the next block. */
    void set (const std::string& id, float value)
    {
        LV2_Atom_Forge_Frame object;
        lv2_atom_forge_frame_time (&forge, 0);
        lv2_atom_forge_object (&forge, &object, 0, idOf (LV2_PATCH__Set));
        lv2_atom_forge_key (&forge, idOf (LV2_PATCH__property));
        lv2_atom_forge_urid (&forge, idOf (plugin.URI + (":" + id)));
        lv2_atom_forge_key (&forge, idOf (LV2_PATCH__value));
        lv2_atom_forge_float (&forge, value);
        lv2_atom_forge_pop (&forge, &object);
    }

    /** Two channels, in place. */
    void play (float* const* channels, std::size_t frames)
    {
        for (std::size_t done = 0; done < frames; done += blockFrames)
        {
            for (std::uint32_t port = 0; port < 4; ++port)
                plugin.connect_port (handle, port, channels[port % 2] + done);

            replies.front() = { sizeof (replies) - sizeof (LV2_Atom), 0 };
            plugin.run (handle, static_cast<std::uint32_t> (std::min<std::size_t> (blockFrames, frames - done)));
            beginMessages();
        }
    }

    /** In JUCE's kind of Base64. */
    std::string state() const
    {
        std::string text;
        const auto store = [] (void* to, std::uint32_t, const void* value, std::size_t, std::uint32_t, std::uint32_t)
        {
            *static_cast<std::string*> (to) = static_cast<const char*> (value);
            return LV2_STATE_SUCCESS;
        };

        static_cast<const LV2_State_Interface*> (plugin.extension_data (LV2_STATE__interface))
            ->save (handle, store, &text, 0, nullptr);
        return text;
    }

    float latency = 0, freewheeling = 0, enabled = 1;

private:
    LV2_URID idOf (const std::string& uri)
    {
        if (std::find (uris.begin(), uris.end(), uri) == uris.end())
            uris.push_back (uri);

        return static_cast<LV2_URID> (std::find (uris.begin(), uris.end(), uri) - uris.begin()) + 1;
    }

    void beginMessages()
    {
        lv2_atom_forge_set_buffer (&forge, reinterpret_cast<std::uint8_t*> (messages.data()), sizeof (messages));
        lv2_atom_forge_sequence_head (&forge, &sequence, 0);
    }

    const LV2_Descriptor& plugin;
    LV2_Handle handle = nullptr;
    std::vector<std::string> uris;
    LV2_URID_Map map { this, [] (void* host, const char* uri) { return static_cast<Lv2Host*> (host)->idOf (uri); } };
    LV2_Atom_Forge forge {};
    LV2_Atom_Forge_Frame sequence {};
    alignas (8) std::array<LV2_Atom, 4096> messages {}, replies {};
};
} // namespace faltung::test
