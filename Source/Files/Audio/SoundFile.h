#pragma once

#include <sndfile.h>

#include <cstdint>
#include <exception>
#include <functional>
#include <string>

namespace faltung
{
/** A libsndfile handle on bytes that we move ourselves, so that no failed read or write can go unseen. */
class SoundFile
{
public:
    struct Io
    {
        std::function<std::uint64_t()> size;
        std::function<std::size_t (std::uint64_t offset, void*, std::size_t)> read;
        std::function<void (std::uint64_t offset, std::string_view)> write;
    };

    /** get() is null if libsndfile refuses, and problem() says why. */
    SoundFile (Io, int mode, SF_INFO&);
    ~SoundFile();

    SoundFile (const SoundFile&) = delete;
    SoundFile& operator= (const SoundFile&) = delete;

    SNDFILE* get() const noexcept { return handle; }

    /** Throws what one of the Io functions threw, if any has. */
    void rethrow() const;

    /** libsndfile's last complaint, or nothing. */
    std::string problem() const;

    /** What libsndfile noted while it read the header. */
    std::string log() const;

    void close();

private:
    template <typename Action>
    static sf_count_t guarded (void* self, Action&&) noexcept;

    Io io;
    SNDFILE* handle = nullptr;
    std::uint64_t position = 0;
    std::exception_ptr failure;
    std::string refusal;
};
} // namespace faltung
