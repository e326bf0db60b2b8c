#pragma once

#include "Base/Messages/Diagnostic.h"

#include <pybind11/pybind11.h>

/** How the library's work runs under Python. */
namespace faltung::python
{
namespace py = pybind11;

/** An Error about a file, which becomes an OSError. Any other becomes a ValueError. */
class FileError : public Error
{
public:
    FileError (const Diagnostic& cause, bool fileIsMissing) : Error (cause), isMissing (fileIsMissing) {}

    bool isMissing;
};

/** Runs the work without the GIL, and lets Ctrl-C cancel it. Its errors and warnings become Python's. */
void run (const std::function<void (Warnings&)>& work);

/** Has fork() wait for the calls of other threads, which may hold a lock that the child would never get. */
void makeForkSafe();

/** A setting's name as a keyword. */
std::string keywordOf (std::string_view name);
} // namespace faltung::python
