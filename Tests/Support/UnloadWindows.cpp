// A host that loads the VST3 on a side thread, makes an instance, unloads it, and lets the thread end. It returns 0 if
// the thread does end, and the plugin is gone.

#include <windows.h>

#include <array>
#include <cstdint>

// The beginnings of VST3's FUnknown and IPluginFactory, so that this builds without the SDK.
struct ClassInfo
{
    std::array<char, 16> id;
    std::array<char, 100> rest;
};

struct Interface // NOLINT(*-virtual-class-destructor)
{
    virtual std::int32_t queryInterface (const void*, void**) = 0;
    virtual std::uint32_t addRef() = 0;
    virtual std::uint32_t release() = 0;
};

struct Factory : Interface // NOLINT(*-virtual-class-destructor)
{
    virtual std::int32_t getFactoryInfo (void*) = 0;
    virtual std::int32_t countClasses() = 0;
    virtual std::int32_t getClassInfo (std::int32_t, ClassInfo*) = 0;
    virtual std::int32_t createInstance (const void* classId, const void* interfaceId, Interface**) = 0;
};

namespace
{
/** On Windows, VST3's IDs are laid out as COM's. */
constexpr GUID componentId { 0xe831ff31, 0xf2d5, 0x4301, { 0x92, 0x8e, 0xbb, 0xee, 0x25, 0x69, 0x78, 0x02 } };

template <typename Result>
Result call (HMODULE plugin, const char* name)
{
    return reinterpret_cast<Result (*)()> (reinterpret_cast<void (*)()> (GetProcAddress (plugin, name)))();
}

DWORD WINAPI useAndUnload (void* path)
{
    auto* plugin = LoadLibraryW (static_cast<const wchar_t*> (path));

    if (plugin == nullptr || ! call<bool> (plugin, "InitDll"))
        return 2;

    auto* factory = call<Factory*> (plugin, "GetPluginFactory");
    ClassInfo info {};
    Interface* instance = nullptr;

    if (factory->getClassInfo (0, &info) != 0 || factory->createInstance (&info.id, &componentId, &instance) != 0)
        return 3;

    instance->release();
    factory->release();
    call<bool> (plugin, "ExitDll");
    FreeLibrary (plugin);
    return 0;
}
} // namespace

int wmain (int count, wchar_t** words)
{
    DWORD result = 1;
    auto* thread = count == 2 ? CreateThread (nullptr, 0, useAndUnload, words[1], 0, nullptr) : nullptr;

    // A thread that hangs as it ends holds the loader's lock, so an ordinary exit would hang too.
    if (thread == nullptr || WaitForSingleObject (thread, 60000) != WAIT_OBJECT_0)
        TerminateProcess (GetCurrentProcess(), 4);

    GetExitCodeThread (thread, &result);
    return result == 0 && GetModuleHandleW (words[1]) != nullptr ? 5 : static_cast<int> (result);
}
