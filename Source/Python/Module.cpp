// faltung._core. The package around it has checked all arrays: they are contiguous, and of float32 or float64.

#include "Batch/Measurement.h"
#include "Engine/ConvolveSpans.h"
#include "Python/Request.h"
#include "Render/BlockRender.h"
#include "Render/RowFilter.h"

#include <pybind11/stl.h>

#include <mutex>

namespace faltung::python
{
namespace
{
/** Frames by channels, which NumPy takes through the buffer protocol. That works with every version of it. */
struct Result
{
    explicit Result (py::ssize_t itemBytes = sizeof (double)) : itemSize (itemBytes) {}

    template <typename T = std::byte>
    T* allocate (std::size_t frames, std::size_t channels)
    {
        shape = { static_cast<py::ssize_t> (frames), static_cast<py::ssize_t> (channels) };
        memory = allocatePaged (frames * channels * static_cast<std::size_t> (itemSize));
        return static_cast<T*> (memory.get());
    }

    Allocate allocator()
    {
        return [this] (std::size_t frames, std::size_t channels) { return allocate (frames, channels); };
    }

    py::buffer_info view() const
    {
        return {
            memory.get(), itemSize, itemSize == sizeof (float) ? "f" : "d", 2, shape, { shape[1] * itemSize, itemSize }
        };
    }

    py::ssize_t itemSize;
    std::vector<py::ssize_t> shape;
    PagedMemory memory;
};

template <typename T>
std::span<const T> valuesOf (const py::buffer_info& array)
{
    return { static_cast<const T*> (array.ptr), static_cast<std::size_t> (array.size * array.itemsize) / sizeof (T) };
}

/** A request's kernels for one kind of audio. Each precision's is made when it is first needed. */
class Effect
{
public:
    Effect (std::shared_ptr<const Request> given, std::uint32_t itsRate, std::size_t channels)
        : request (std::move (given)), rate (itsRate), layout (channels)
    {}

    /** Returns the outputs and the latency. */
    std::pair<std::size_t, std::size_t> prepare (bool isDouble)
    {
        const auto kernel = kernelFor (isDouble);
        return { kernel->outputs, kernel->timeZero };
    }

    Result render (const py::buffer& audio)
    {
        const auto array = audio.request();
        const auto kernel = kernelFor (array.itemsize == sizeof (double));
        Result result (array.itemsize);
        run (
            [&] (Warnings& warnings) {
                renderInMemory (framesOf (array, "x"), request->job, *kernel, result.allocator(), warnings,
                                request->threads);
            });
        return result;
    }

    Result process (const py::buffer& block)
    {
        const auto array = block.request();
        const auto kind = kindFor (array.itemsize == sizeof (double));
        Result result (array.itemsize);

        run (
            [&] (const Warnings&)
            {
                const std::lock_guard lock (streaming);

                if (hasBegun && kind.precision != streamPrecision)
                    throw Error (
                        "block: its dtype differs from that of the blocks before it; convert it, or call reset()");

                if (! stream || kind.precision != streamPrecision)
                    stream = BlockRender::make (request->job, request->sources, kind);

                streamPrecision = kind.precision;
                stream->process (framesOf (array, "block"), result.allocator());
                hasBegun = true;
            });

        return result;
    }

    void reset()
    {
        run (
            [this] (const Warnings&)
            {
                if (const std::lock_guard lock (streaming); std::exchange (hasBegun, false))
                    stream->reset();
            });
    }

private:
    AudioKind kindFor (bool isDouble) const
    {
        return { rate, layout, request->job.precision.value_or (isDouble ? Precision::float64 : Precision::float32) };
    }

    InterleavedFrames framesOf (const py::buffer_info& array, const char* name) const
    {
        return { valuesOf<std::byte> (array), array.itemsize == sizeof (double) ? Packing::float64 : Packing::float32,
                 rate, layout, name };
    }

    /** The GIL guards the map. Two threads may both make a kernel, which does no harm. */
    std::shared_ptr<const RenderKernel> kernelFor (bool isDouble)
    {
        const auto kind = kindFor (isDouble);

        if (const auto found = kernels.find (kind.precision); found != kernels.end())
            return found->second;

        std::shared_ptr<const RenderKernel> made;

        run (
            [&, isFirst = kernels.empty()] (Warnings& warnings)
            {
                made = std::make_shared<const RenderKernel> (
                    RenderKernel::make (request->job.settings, request->sources, kind));
                warnings.append (isFirst ? made->warnings : Warnings {});
            });

        return kernels[kind.precision] = made;
    }

    std::shared_ptr<const Request> request;
    std::uint32_t rate;
    ChannelLayout layout;
    std::map<Precision, std::shared_ptr<const RenderKernel>> kernels;

    std::mutex streaming;
    std::unique_ptr<BlockRender> stream;
    Precision streamPrecision {};
    bool hasBegun = false;
};

Result kernelOf (const Request& request, std::optional<double> rate, std::optional<std::size_t> channels)
{
    Result result;

    run (
        [&] (Warnings& warnings)
        {
            const auto prepared = makeKernelAlone (request.job.settings, request.sources, rate, channels);
            const auto ir = prepared.toFileChannels();
            warnings = prepared.warnings (request.job.settings.hasDry());

            for (const auto& name : request.mixingNames)
                warnings.add ("`{}` is not part of the kernel, so here it has no effect", name);

            auto* out = result.allocate<double> (ir.frames(), ir.channels.size());

            for (std::size_t n = 0; n < ir.frames(); ++n)
                for (const auto& taps : ir.channels)
                    *out++ = taps[n];
        });

    return result;
}

std::string measure (const Request& request, std::optional<double> rate)
{
    std::string json;

    run (
        [&] (const Warnings&)
        {
            const auto& settings = request.job.settings;
            json = Measurement ({ settings.ir.empty() ? "" : settings.ir.front() },
                                makeKernelAlone (settings, request.sources, rate), {})
                       .toJson();
        });

    return json;
}

template <typename T>
Result convolveAs (const py::buffer_info& a, const py::buffer_info& b)
{
    Result result (sizeof (T));
    run (
        [&] (const Warnings&)
        {
            convolveInto (valuesOf<T> (a), valuesOf<T> (b),
                          result.allocate<T> (static_cast<std::size_t> (a.size + b.size - 1), 1));
        });
    return result;
}

Result convolveLists (const py::buffer& first, const py::buffer& second)
{
    const auto a = first.request(), b = second.request();
    return a.itemsize == sizeof (float) ? convolveAs<float> (a, b) : convolveAs<double> (a, b);
}

Result smoothRows (const py::buffer& rows, double sigma, double radius, int order, const std::string& edge,
                   double outside, bool allowsGaps)
{
    const auto array = rows.request();
    Result result;

    run (
        [&] (const Warnings&)
        {
            Settings settings;
            findSetting ("edge")->read (settings, edge);
            requireWithinLimits ("sigma", 2 * radius + 1, 1);
            const auto count = static_cast<std::size_t> (array.shape[0]),
                       length = static_cast<std::size_t> (array.shape[1]);
            RowFilter (gaussianMask (sigma, static_cast<std::size_t> (radius), order), settings.edge, outside, length)
                .apply (valuesOf<double> (array), result.allocate<double> (count, length), allowsGaps);
        });

    return result;
}

/** For each setting its keyword, what stands for its value, its default and its help. */
std::vector<std::array<std::string, 4>> describeSettings()
{
    std::vector<std::array<std::string, 4>> rows;

    for (const auto& setting : settingTable())
        rows.push_back ({ keywordOf (setting.name), setting.placeholder(), setting.write ({}),
                          spell (setting.help, [] (std::string_view name) { return "`" + keywordOf (name) + "`"; }) });

    return rows;
}

void define (py::module_& module)
{
    makeForkSafe();
    module.attr ("version") = FALTUNG_VERSION;

    py::class_<Result> (module, "Result", py::buffer_protocol())
        .def_buffer ([] (const Result& result) { return result.view(); });
    py::class_<Request, std::shared_ptr<Request>> (module, "Request")
        .def (py::init (&Request::read))
        .def ("kernel", kernelOf)
        .def ("measure", measure);

    py::class_<Effect> (module, "Effect")
        .def (py::init<std::shared_ptr<Request>, std::uint32_t, std::size_t>())
        .def ("prepare", &Effect::prepare)
        .def ("render", &Effect::render)
        .def ("process", &Effect::process)
        .def ("reset", &Effect::reset);

    module.def ("convolve", convolveLists).def ("smooth_rows", smoothRows).def ("settings", describeSettings);
}
} // namespace
} // namespace faltung::python

PYBIND11_MODULE (_core, module) // NOLINT: the macro's own code
{
    faltung::python::define (module);
}
