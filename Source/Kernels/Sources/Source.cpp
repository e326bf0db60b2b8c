#include "Kernels/Sources/Source.h"

#include "Kernels/Models/Plate.h"
#include "Kernels/Models/Shoebox.h"
#include "Kernels/Models/Spring.h"
#include "Kernels/Sources/Room.h"

namespace faltung
{
namespace
{
struct ModelRow
{
    std::string_view setting; ///< The setting of Group::source that chooses it.
    std::shared_ptr<const Source> (*make) (const Settings&);
};

constexpr ModelRow models[] {
    { "room", [] (const Settings& settings)
      { return settings.hasGeometry() ? shoeboxSource (settings) : roomSource (settings); } },
    { "plate", plateSource },
    { "spring", springSource },
};

struct FileSource final : Source
{
    explicit FileSource (std::shared_ptr<const ImpulseResponse> contents) : ir (std::move (contents))
    {
        format = ir->format();
        rate = ir->rate;
        frames = static_cast<double> (ir->frames());
        seconds = rate > 0 ? frames / rate : 0;
    }

    ImpulseResponse decoded (const Route& route, double) const override { return route.decoder.apply (*ir); }
    ImpulseResponse build (const Route&, double) const override { return ir->copy(); }

    bool isSameAs (const Source& other) const override
    {
        const auto* file = dynamic_cast<const FileSource*> (&other);
        return file != nullptr && file->ir == ir;
    }

    std::shared_ptr<const ImpulseResponse> ir;
};
} // namespace

std::shared_ptr<const Source> fileSource (std::shared_ptr<const ImpulseResponse> ir)
{
    return std::make_shared<const FileSource> (std::move (ir));
}

std::shared_ptr<const Source> fileSource (ImpulseResponse ir)
{
    return fileSource (std::make_shared<const ImpulseResponse> (std::move (ir)));
}

std::shared_ptr<const Source> modelSource (const Settings& settings)
{
    for (const auto& model : models)
        if (chosenSource (settings) == findSetting (model.setting))
            return model.make (settings);

    return nullptr;
}

bool Sources::operator== (const Sources& other) const
{
    const auto areSame = [] (const auto& a, const auto& b) { return a && b ? a->isSameAs (*b) : a == b; };
    return areSame (first, other.first) && areSame (second, other.second) && mask == other.mask && eq == other.eq;
}
} // namespace faltung
