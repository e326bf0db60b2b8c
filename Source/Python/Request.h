#pragma once

#include "Python/Calls.h"
#include "Render/RenderKernel.h"

#include <map>

namespace faltung::python
{
/** The keywords of one call, read and checked. It holds no Python object. */
struct Request
{
    /** The values are JSON, as in a preset. The arrays are float64 and frames by channels. Both go by keyword. */
    static std::shared_ptr<Request> read (const std::map<std::string, std::string>& values,
                                          const std::map<std::string, py::buffer>& arrays);

    RenderJob job;
    Sources sources;
    std::size_t threads = 1;
    std::vector<std::string> mixingNames {}; ///< The given settings that are no part of the kernel.
};
} // namespace faltung::python
