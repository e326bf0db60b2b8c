#include "Files/Audio/SoundFile.h"

#include <algorithm>
#include <cstdio>
#include <mutex>
#include <utility>

namespace faltung
{
namespace
{
std::string tidied (std::string message)
{
    if (message.starts_with ("Error : "))
        message.erase (0, 8);

    message.erase (message.find_last_not_of (". \n") + 1);
    return message;
}
} // namespace

template <typename Action>
sf_count_t SoundFile::guarded (void* pointer, Action&& action) noexcept
{
    auto& self = *static_cast<SoundFile*> (pointer);

    try
    {
        return self.failure ? 0 : static_cast<sf_count_t> (action (self));
    }
    catch (...)
    {
        self.failure = std::current_exception();
        return 0;
    }
}

SoundFile::SoundFile (Io functions, int mode, SF_INFO& info) : io (std::move (functions))
{
    SF_VIRTUAL_IO callbacks {};
    callbacks.get_filelen = [] (void* pointer)
    { return guarded (pointer, [] (SoundFile& self) { return self.io.size(); }); };
    callbacks.tell = [] (void* pointer)
    { return static_cast<sf_count_t> (static_cast<SoundFile*> (pointer)->position); };

    callbacks.seek = [] (sf_count_t offset, int from, void* pointer)
    {
        return guarded (pointer,
                        [=] (SoundFile& self)
                        {
                            const auto base =
                                from == SEEK_SET ? 0 : (from == SEEK_CUR ? self.position : self.io.size());
                            const auto target = static_cast<sf_count_t> (base + static_cast<std::uint64_t> (offset));
                            self.position = target < 0 ? self.position : static_cast<std::uint64_t> (target);
                            return std::max<sf_count_t> (target, -1);
                        });
    };

    callbacks.read = [] (void* bytes, sf_count_t count, void* pointer)
    {
        return guarded (pointer,
                        [=] (SoundFile& self)
                        {
                            const auto got = self.io.read && count > 0
                                                 ? self.io.read (self.position, bytes, static_cast<std::size_t> (count))
                                                 : 0;
                            self.position += got;
                            return got;
                        });
    };

    callbacks.write = [] (const void* bytes, sf_count_t count, void* pointer)
    {
        return guarded (
            pointer,
            [=] (SoundFile& self)
            {
                self.io.write (self.position, { static_cast<const char*> (bytes), static_cast<std::size_t> (count) });
                self.position += static_cast<std::uint64_t> (count);
                return count;
            });
    };

    // libsndfile keeps the reason for a refusal, and the state of its random numbers, in globals.
    static std::mutex opening;
    const std::lock_guard lock (opening);
    handle = sf_open_virtual (&callbacks, mode, &info, this);

    if (handle == nullptr)
        refusal = tidied (sf_strerror (nullptr));
}

SoundFile::~SoundFile()
{
    if (handle != nullptr)
        sf_close (handle);
}

void SoundFile::rethrow() const
{
    if (failure)
        std::rethrow_exception (failure);
}

std::string SoundFile::problem() const
{
    if (handle == nullptr)
        return refusal;

    return sf_error (handle) == SF_ERR_NO_ERROR ? std::string() : tidied (sf_strerror (handle));
}

std::string SoundFile::log() const
{
    std::string text (4096, '\0');
    sf_command (handle, SFC_GET_LOG_INFO, text.data(), static_cast<int> (text.size() - 1));
    return text.substr (0, text.find ('\0'));
}

void SoundFile::close()
{
    sf_close (std::exchange (handle, nullptr));
    rethrow();
}
} // namespace faltung
