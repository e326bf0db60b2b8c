#pragma once

#include "Base/Messages/Diagnostic.h"
#include "Base/Random.h"
#include "Kernels/ImpulseResponse.h"
#include "Settings/Settings.h"

#include <map>

/** --ir-pool. */
namespace faltung
{
/** The files below a folder that may be IRs, in an order that is the same on every system. No audio is opened.
    Throws Error if there are none, or if a folder cannot be listed, since all picks would then be others.
*/
std::vector<std::string> listPool (const std::string& folder, const std::string& outputFolder, const Settings&);

/** Warns of a long file that does not decay, as the noise recordings do that corpora keep beside their IRs. */
void warnIfNoIr (const ImpulseResponse&, Warnings&);

/** An input's own shuffle of a pool, drawn as far as it is needed. After the last comes another shuffle.

    People keep a seed in place of the data that it gave, so the result has to stay the same in every release.
*/
class PoolShuffle
{
public:
    /** `name` is the input's relative path, with slashes. */
    PoolShuffle (std::size_t poolSize, std::uint32_t seed, std::string_view name);

    std::size_t next();

private:
    std::size_t at (std::size_t place) const;

    Random random;
    std::size_t size, drawn = 0;
    std::map<std::size_t, std::size_t> moved; ///< The places that no longer hold their own number.
};
} // namespace faltung
