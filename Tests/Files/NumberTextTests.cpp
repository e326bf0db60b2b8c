#include "Files/Text/NumberText.h"
#include "Support/Catch.h"
#include "Support/Signals.h"

namespace faltung::test
{
namespace
{
using namespace std::string_literals;

Signals columnsOf (const std::string& text, const TextOptions& options = {})
{
    Signals columns;

    for (auto& column : parseNumberText (text, options, "file").columns)
        columns.push_back (column.values);

    return columns;
}

std::string problemOf (const std::string& text, const TextOptions& options = {})
{
    return errorOf ([&] { columnsOf (text, options); });
}

std::string wide (const std::string& text, std::size_t bytes, bool isBig)
{
    std::string result;

    for (const char c : text)
        result += isBig ? std::string (bytes - 1, '\0') + c : c + std::string (bytes - 1, '\0');

    return result;
}
} // namespace

TEST_CASE ("One list reads the same however it was saved", "[files]")
{
    const auto plain = "0.5\n-0.025\n3\n1e-05\n"s;

    for (const auto& text : { plain,
                              "0.5\r\n-0.025\r\n3\r\n1e-05"s,
                              "0.5\r-0.025\r3\r1e-05\r\x1a"s,
                              "\xef\xbb\xbf" + plain,
                              "\xff\xfe" + wide (plain, 2, false),
                              "\xfe\xff" + wide (plain, 2, true),
                              wide (plain, 2, false),
                              "\xff\xfe\0\0"s + wide (plain, 4, false),
                              "# Gr\xf6\xdf"
                              "e\n"
                                  + plain,
                              "Low-pass, 48 kHz\n\ntaps\n" + plain + "\n\n",
                              "0.5,-0.025,3,1e-05"s,
                              "０．５\n－0.025\n3\n1e-05"s,
                              "0.5; -0.025; 3; 1e-05;"s,
                              "0.5\t-0.025\t3\t1e-05\n"s,
                              "0.5, -0.025, 3, 1e-05"s,
                              "# sox\n0.5 -0.025 3 # first\n  1e-05\n"s,
                              "+.5\n\xe2\x88\x92"
                              "2.5E-2\n3.\n1.0D-05\n"s,
                              "0,5\n-0,025\n3\n1e-05\n"s,
                              "0,5;-0,025;3;1,0e-05"s,
                              "0,5 -0,025 3 1,0e-05"s,
                              "\"0,5\"\n\"-0,025\"\n3\n\"1,0E-05\"\n"s,
                              "5,0E-01\n-2,5E-02\n3,0E+00\n1,0E-05\n"s,
                              "\"0.5\",\"-0.025\",\"3\",\"1e-05\""s,
                              "0.5,\n-0.025,\n3,\n1e-05\n"s,
                              ",0.5,,\n,-0.025,,\n,,,\n,3,,\n,1e-05,,\n"s,
                              "taps,0.5,-0.025,3,1e-05"s,
                              "name;tap\na;0,5\nb;-0,025\nc;3\nd;1e-05\n"s,
                              "* REW\n// note\n% note\n; note\n" + plain })
    {
        INFO (text);
        CHECK (columnsOf (text) == Signals { { 0.5, -0.025, 3, 1e-5 } });
    }
}

TEST_CASE ("A column is a channel", "[files]")
{
    for (const auto* text : { "1.5,2\n3,-4.25\n", "left;right\n1,5;2\n3;-4,25\n", "sep=;\n1.5;2\n\n3;-4.25\n",
                              "1,5\t2\n3\t-4,25\n", "1.5 2\n3   -4.25\n", "\"1,5\",\"2\"\n\"3\",\"-4,25\"\n" })
    {
        INFO (text);
        CHECK (columnsOf (text) == Signals { { 1.5, 3 }, { 2, -4.25 } });
    }
}

TEST_CASE ("REW's header gives the rate and no taps", "[files]")
{
    const auto header =
        "* Impulse Response data saved by REW\n* Source: 0,5\n0.0123 // Peak value before normalisation\n1 // Peak "
        "index\n"
        "3 // Response length\n2.2675736961451248E-5 // Sample interval (seconds)\n-1.0 // Start time (seconds)\n* Data start\n"s;
    const auto table = parseNumberText (header + "0.25\n1.0\n-5.0E-1\n", {}, "file");

    CHECK (table.columns.at (0).values == Signal { 0.25, 1, -0.5 });
    CHECK (table.rate == 44100);
    CHECK_MENTIONS (problemOf (header + "0.25\n1.0\n"), "states 3 values");
}

TEST_CASE ("What has two readings names its line and the flag that settles it", "[files]")
{
    CHECK_MENTIONS (problemOf ("# a\n1,5\n2,25\n"), "line 2");
    CHECK_MENTIONS (problemOf ("1,5\n2,25\n"), "--decimal-comma");
    CHECK (columnsOf ("1,5\n2,25\n", { {}, "", true }) == Signals { { 1.5, 2.25 } });
    CHECK (columnsOf ("1,5\n2,25\n", { {}, "", false, true }) == Signals { { 1, 2 }, { 5, 25 } });
    CHECK (columnsOf ("a,b\n1,5\n2,25\n") == Signals { { 1, 2 }, { 5, 25 } });

    CHECK_MENTIONS (problemOf ("1,234\n999\n"), "thousands");
    CHECK (columnsOf ("\"1,234.5\"\n999\n", { {}, "", false, true }) == Signals { { 1234.5, 999 } });
    CHECK (columnsOf ("1.234,5\n999\n", { {}, "", true }) == Signals { { 1234.5, 999 } });

    CHECK_MENTIONS (problemOf ("1 2 3\n4 5 6\n"), "--column all");
    CHECK (columnsOf ("1 2 3\n4 5 6\n", { {}, "all" }) == Signals { { 1, 2, 3, 4, 5, 6 } });
    CHECK (columnsOf ("1 2 3\n4 5 6\n", { {}, "each" }) == Signals { { 1, 4 }, { 2, 5 }, { 3, 6 } });
}

TEST_CASE ("A value is never skipped", "[files]")
{
    for (const auto* text : { "1\n2x\n3\n",
                              "1\n#N/A\n3\n",
                              "1\n#DIV/0!\n3\n",
                              "1\nnan\n3\n",
                              "1\n1e999\n",
                              "1\noops\n3\n",
                              "1.0,2\n3.0\n",
                              "1.0,2\n,4\n",
                              "\nO.5\n1\n",
                              "t,v\nmon,\ntue,5.5\n",
                              "t,v\nmon,lost\ntue,5.5\n",
                              "1\n\"\"\n3\n",
                              "\n1.234,5\n2.345,6\n",
                              "\n0.1, 0.2, 0.3,\n0.4, 0.3, 0.2,\n",
                              "l,r\nabout 0.5,0.1\n1.5,2\n",
                              "1.5,?\n2.5,3\n3.5,?\n",
                              "l,r\n1.5,\n2.5,3\n",
                              "\n0.5x\n1\n",
                              "\nN/A\n1\n",
                              "\n1.0,,2\n",
                              "a,1.5\nb,\nc,2.5\n",
                              "a,1.5\nTotal,1.5\n",
                              "1.0 2\n3\n4 5\n",
                              "0,5;1\n1.234;2\n" })
    {
        INFO (text);
        CHECK_MENTIONS (problemOf (text), "file: line 2");
    }

    CHECK_MENTIONS (problemOf ("# nothing\n"), "no numbers");
    CHECK_MENTIONS (problemOf ("\x01\x02\x03"), "not text");
}

TEST_CASE ("A column is picked by name or number", "[files]")
{
    const auto* text = "Weather\ndate,\"Temp, C\",rain\n2024-01-01,3.5,0\n2024-01-02,-1,\n";
    CHECK (columnsOf (text, { {}, "temp, c" }) == Signals { { 3.5, -1 } });
    CHECK (columnsOf (text, { {}, "2" }) == Signals { { 3.5, -1 } });
    CHECK (columnsOf ("note,n\nC#4,4\nhttp://a,5 # five\n", { {}, "n" }) == Signals { { 4, 5 } });
    CHECK_MENTIONS (problemOf ("temp\n1,5\n2,5\n", { {}, "temp" }), "--decimal-comma");
    CHECK_MENTIONS (problemOf (text, { {}, "wind" }), "'rain'");
    CHECK_MENTIONS (problemOf (text, { {}, "rain" }), "line 4");
}

TEST_CASE ("Whole numbers keep all 64 bits", "[files]")
{
    const auto column =
        parseNumberText ("18446744073709551615\n-9007199254740993\n", { TextOptions::Use::numbers }, "file")
            .columns.at (0);
    CHECK ((column.integers == std::vector<Integer> { { UINT64_MAX, false }, { 9007199254740993, true } }));
}
} // namespace faltung::test
