#include <faltung/faltung.h>

#include <iostream>

int main()
{
    faltung::Kernel kernel (1, 1);
    kernel.setPath (0, 0, { 4, 5 });
    faltung::RealtimeConvolver convolver (kernel);

    std::vector<float> samples { 1, 2, 3, 0 };
    auto* channel = samples.data();
    convolver.process (&channel, &channel, samples.size());

    for (const auto sample : samples)
        std::cout << sample << ' ';

    for (const auto value : faltung::convolve ({ 1, 2, 3 }, { 4, 5 }))
        std::cout << value << ' ';
}
