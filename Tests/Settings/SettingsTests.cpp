#include "Kernels/Making.h"

namespace faltung::test
{
TEST_CASE ("Units are read in any letter case", "[kernels]")
{
    CHECK (settingsOf ("start=250MS").start == Quantity { 0.25, Unit::seconds });
    CHECK (settingsOf ("start=250").start == Quantity { 250, Unit::count });
    CHECK (settingsOf ("low-cut=2KHZ").lowCut == Quantity { 2000, Unit::hertz });
    CHECK (settingsOf ("gain=-6db").gain == settingsOf ("gain=-6").gain);
    CHECK (settingsOf ("mix=30%").mix == settingsOf ("mix=30").mix);
    CHECK (settingsOf ("room=2").room == Quantity { 2, Unit::seconds });
    CHECK (settingsOf ("length=1s length=off") == Settings {});
}

TEST_CASE ("A value of the wrong kind or outside its range is refused by name", "[kernels]")
{
    for (const auto* words : { "mix=101", "mix=nan", "start=-1", "start=1.5", "start=3Hz", "stretch=24%", "gaussian=0",
                               "order=3", "edge=sideways", "ir-channels=0", "gain=1e999" })
        CHECK_MENTIONS (errorOf ([&] { settingsOf (words); }),
                        std::string (words).substr (std::string (words).find ('=') + 1));
}

TEST_CASE ("A limit that is reached by way of a setting is refused", "[kernels]")
{
    CHECK_MENTIONS (errorOf ([] { shaped ({ 1 }, "gaussian=1000s"); }), "2^24");
    CHECK_MENTIONS (errorOf ([] { shaped ({ 1 }, "predelay=1e12"); }), "2^24");
    CHECK_MENTIONS (errorOf ([] { shaped (Signal (1000, 1), "", 1, 48000); }), "2^24");
    CHECK_MENTIONS (errorOf ([] { prepare ({ { 1 } }, "predelay=300s", 48000, 48000, 64); }), "2^28");
    CHECK_MENTIONS (errorOf ([] { modelSource (settingsOf ("room=1000s")); }), "2^24");
}
} // namespace faltung::test
