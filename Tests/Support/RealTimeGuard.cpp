#include "Support/RealTimeGuard.h"

#include <cstdlib>

namespace
{
thread_local std::size_t* counter = nullptr; // NOLINT(*-non-const-global-variables)
}

#if defined(__GLIBC__) && ! defined(FALTUNG_SANITIZED)
#include <dlfcn.h>
#include <malloc.h>
#include <pthread.h>
#include <unistd.h>

namespace
{
void offend()
{
    if (counter != nullptr)
        ++*counter;
}

template <typename Function>
Function* offendAndFind (Function*, const char* name)
{
    offend();
    return reinterpret_cast<Function*> (dlsym (RTLD_NEXT, name));
}
} // namespace

// NOLINTBEGIN: these are glibc's names
#pragma GCC visibility push(default)
extern "C" {
void* __libc_malloc (std::size_t);
void* __libc_calloc (std::size_t, std::size_t);
void* __libc_realloc (void*, std::size_t);
void* __libc_memalign (std::size_t, std::size_t);
void __libc_free (void*);

// clang-format off
void* malloc (std::size_t size) noexcept { return offend(), __libc_malloc (size); }
void* calloc (std::size_t count, std::size_t size) noexcept { return offend(), __libc_calloc (count, size); }
void* realloc (void* memory, std::size_t size) noexcept { return offend(), __libc_realloc (memory, size); }
void* aligned_alloc (std::size_t alignment, std::size_t size) noexcept { return offend(), __libc_memalign (alignment, size); }
void free (void* memory) noexcept { if (memory != nullptr) offend(); __libc_free (memory); }

int pthread_mutex_lock (pthread_mutex_t* mutex) noexcept { return offendAndFind (pthread_mutex_lock, "pthread_mutex_lock") (mutex); }
int pthread_mutex_trylock (pthread_mutex_t* mutex) noexcept { return offendAndFind (pthread_mutex_trylock, "pthread_mutex_trylock") (mutex); }
int pthread_cond_broadcast (pthread_cond_t* condition) noexcept { return offendAndFind (pthread_cond_broadcast, "pthread_cond_broadcast") (condition); }
int pthread_cond_signal (pthread_cond_t* condition) noexcept { return offendAndFind (pthread_cond_signal, "pthread_cond_signal") (condition); }
int nanosleep (const timespec* time, timespec* left) { return offendAndFind (nanosleep, "nanosleep") (time, left); }
ssize_t read (int file, void* bytes, std::size_t count) { return offendAndFind (read, "read") (file, bytes, count); }
ssize_t write (int file, const void* bytes, std::size_t count) { return offendAndFind (write, "write") (file, bytes, count); }
// clang-format on
}
#pragma GCC visibility pop
// NOLINTEND

bool faltung::test::RealTimeGuard::isAvailable()
{
    return true;
}
#else
bool faltung::test::RealTimeGuard::isAvailable()
{
    return false;
}
#endif

faltung::test::RealTimeGuard::RealTimeGuard (std::size_t& offenses)
{
    counter = &offenses;
}

faltung::test::RealTimeGuard::~RealTimeGuard()
{
    counter = nullptr;
}
