#pragma once

#include <windows.h>

#include <filesystem>
#include <memory>

/** What the files for Windows share. */
namespace faltung
{
/** Absolute, and in the form that may be longer than 260 characters. A device or a pipe begins with \\.\ instead. */
std::wstring systemName (const std::filesystem::path&);

/** GetLastError(), as the errno that it comes nearest to, so that messages are the same on every system. */
std::error_code lastProblem();

struct CloseWindowsHandle
{
    void operator() (HANDLE handle) const noexcept { CloseHandle (handle); }
};

using WindowsHandle = std::unique_ptr<void, CloseWindowsHandle>;

inline constexpr DWORD shareAll = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;

/** Null if it fails. */
WindowsHandle openHandle (const std::filesystem::path&, DWORD access, DWORD sharing, DWORD creation, DWORD flags = 0,
                          SECURITY_ATTRIBUTES* = nullptr);
} // namespace faltung
