#include "Python/Calls.h"

#include "Base/Checkpoint.h"

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <mutex>

namespace faltung::python
{
namespace
{
using Clock = std::chrono::steady_clock;
constexpr auto signalInterval = std::chrono::milliseconds (50);

/** Counts the running calls and the forks under way, which wait for each other. */
struct Gate
{
    std::mutex mutex;
    std::condition_variable changed;
    int calls = 0, forks = 0;

    void add (int Gate::*count, int change)
    {
        const std::lock_guard lock (mutex);
        this->*count += change;
        changed.notify_all();
    }
};

/** It is never freed: a thread may still be in a call when the process ends, and a child gets a new one. */
Gate*& gate()
{
    static auto* current = new Gate;
    return current;
}

class RunningCall
{
public:
    RunningCall()
    {
        std::unique_lock lock (own.mutex);
        own.changed.wait (lock, [this] { return own.forks == 0; });
        ++own.calls;
    }

    ~RunningCall() { own.add (&Gate::calls, -1); }

    RunningCall (const RunningCall&) = delete;
    RunningCall& operator= (const RunningCall&) = delete;

private:
    Gate& own = *gate();
};

void waitForCalls()
{
    const py::gil_scoped_release release;
    std::unique_lock lock (gate()->mutex);
    ++gate()->forks;
    gate()->changed.wait (lock, [] { return gate()->calls == 0; });
}

std::string messageOf (const Diagnostic& diagnostic)
{
    return printable (diagnostic.message ([] (std::string_view name) { return "`" + keywordOf (name) + "`"; }));
}

[[noreturn]] void raise (PyObject* type, const Diagnostic& diagnostic)
{
    PyErr_SetString (type, messageOf (diagnostic).c_str());
    throw py::error_already_set();
}

void runUnlocked (const std::function<void (Warnings&)>& work, Warnings& warnings)
{
    auto nextCheck = Clock::now() + signalInterval;

    const ScopedCheck check (
        [&]
        {
            if (Clock::now() < nextCheck)
                return;

            const py::gil_scoped_acquire acquire;
            nextCheck = Clock::now() + signalInterval;

            if (PyErr_CheckSignals() != 0)
                throw Cancelled();
        });

    // The GIL is taken back outside any destructor, since a daemon thread ends there if Python is shutting down.
    auto* thread = PyEval_SaveThread();
    std::exception_ptr failure;

    try
    {
        const RunningCall call;
        work (warnings);
    }
    catch (const Cancelled&)
    {
        failure = std::current_exception();
    }
    catch (const std::exception&)
    {
        failure = std::current_exception();
    }

    PyEval_RestoreThread (thread);

    if (failure)
        std::rethrow_exception (failure);
}
} // namespace

std::string keywordOf (std::string_view name)
{
    std::string keyword (name);
    std::replace (keyword.begin(), keyword.end(), '-', '_');
    return keyword;
}

void run (const std::function<void (Warnings&)>& work)
{
    Warnings warnings;

    try
    {
        runUnlocked (work, warnings);
    }
    catch (const Cancelled&)
    {
        throw py::error_already_set();
    }
    catch (const FileError& problem)
    {
        raise (problem.isMissing ? PyExc_FileNotFoundError : PyExc_OSError, problem.diagnostic);
    }
    catch (const Error& problem)
    {
        raise (PyExc_ValueError, problem.diagnostic);
    }

    for (const auto& warning : warnings)
        py::module_::import ("faltung._arrays").attr ("warn") (messageOf (warning));
}

void makeForkSafe()
{
    if (const auto os = py::module_::import ("os"); py::hasattr (os, "register_at_fork"))
        os.attr ("register_at_fork") (py::arg ("before") = py::cpp_function (waitForCalls),
                                      py::arg ("after_in_parent") =
                                          py::cpp_function ([] { gate()->add (&Gate::forks, -1); }),
                                      py::arg ("after_in_child") = py::cpp_function ([] { gate() = new Gate; }));
}
} // namespace faltung::python
