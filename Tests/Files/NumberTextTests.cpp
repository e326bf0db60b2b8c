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
    CHECK (table.header.rate == 44100);
    CHECK_MENTIONS (problemOf (header + "0.25\n1.0\n"), "states 3 values");
}

TEST_CASE ("What has two readings names its line and the flag that settles it", "[files]")
{
    CHECK_MENTIONS (problemOf ("# a\n1,5\n2,25\n"), "line 2");
    CHECK_MENTIONS (problemOf ("1,5\n2,25\n"), "`decimal-comma`");
    CHECK (columnsOf ("1,5\n2,25\n", { {}, "", true }) == Signals { { 1.5, 2.25 } });
    CHECK (columnsOf ("1,5\n2,25\n", { {}, "", false, true }) == Signals { { 1, 2 }, { 5, 25 } });
    CHECK (columnsOf ("a,b\n1,5\n2,25\n") == Signals { { 1, 2 }, { 5, 25 } });

    CHECK_MENTIONS (problemOf ("1,234\n999\n"), "thousands");
    CHECK (columnsOf ("\"1,234.5\"\n999\n", { {}, "", false, true }) == Signals { { 1234.5, 999 } });
    CHECK (columnsOf ("1.234,5\n999\n", { {}, "", true }) == Signals { { 1234.5, 999 } });

    CHECK_MENTIONS (problemOf ("1 2 3\n4 5 6\n"), "`column` all");
    CHECK_MENTIONS (problemOf ("0.1, 0.2, 0.3,\n0.4, 0.3, 0.2,\n"), "`column` all");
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
        CHECK_MENTIONS (problemOf (text, { TextOptions::Use::pairs }), "file: line 2");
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
    CHECK_MENTIONS (problemOf ("temp\n1,5\n2,5\n", { {}, "temp" }), "`decimal-comma`");
    CHECK_MENTIONS (problemOf (text, { {}, "wind" }), "'rain'");
    CHECK_MENTIONS (problemOf (text, { {}, "rain" }), "line 4");
}

TEST_CASE ("Cells are split as RFC 4180 has it, and empty ones keep their places", "[files]")
{
    for (const auto* text : { "id\tnote\tt\tp\n1\t\t12.5\t1013\n2\t\t13\t1009\n",
                              "date,station,t,p\n2024-01-13,,12.5,1013\n2024-01-14,,13,1009\n", "a;b;t\n;;12,5\n;;13\n",
                              "note,t\n\"two\nlines, and # \"\"more\"\"\",12.5\nx,13\n",
                              "note,t\n12\" speaker,12.5\n10\" speaker,13\n", "note,t\nTake #1,12.5\nlast,13\n",
                              "flag,t\n*,12.5\n* a comment\nok,13 # another\n", "id;note;t\n;dry;12.5\n2;wet;13\n",
                              "time,t\ns,mm\n0,12.5\n1,13\n", "# time,t\n0,12.5\n1,13\n", "%RH,t\n40,12.5\n41,13\n" })
    {
        INFO (text);
        const auto table = parseNumberText (text, { {}, "t" }, "file");
        CHECK (table.columns.at (0).values == Signal { 12.5, 13 });
        CHECK (table.warnings.empty());
    }

    CHECK (columnsOf (",0\n0,10.5\n1,11.5\n", { {}, "2" }) == Signals { { 10.5, 11.5 } });
    CHECK (columnsOf (",0,1,2\n0,1.5,2,3\n", { {}, "2" }) == Signals { { 1.5 } });
    CHECK (columnsOf (",0\n,0.5\n") == Signals { { 0, 0.5 } });
    CHECK_MENTIONS (problemOf ("month,mean,trend\n2020-01,411.5,410.25,1\n", { {}, "mean" }), "3 names for 4 fields");
    CHECK_MENTIONS (problemOf ("note,t\n\"a\nb\",1\nc,x\nd,2\n", { {}, "t" }), "line 4");
}

TEST_CASE ("Taps are never found among words, unless a column is picked", "[files]")
{
    for (const auto* text : { "name;tap\na;0,5\nb;3\n", "gain 0.5 dB\ngain 3 dB\n", "taps,0.5,3" })
        CHECK_MENTIONS (problemOf (text), "`column`");

    CHECK (columnsOf ("name;tap\na;0,5\nb;3\n", { {}, "tap" }) == Signals { { 0.5, 3 } });
    CHECK (columnsOf ("taps,0.5,3", { {}, "all" }) == Signals { { 0.5, 3 } });
    CHECK (columnsOf ("name;tap\na;0,5\nb;3\n", { TextOptions::Use::numbers }) == Signals { { 0.5, 3 } });
}

TEST_CASE ("What is passed over though it may be a value gets a warning", "[files]")
{
    const auto said = [] (const char* text)
    {
        const auto warnings = parseNumberText (text, {}, "file").warnings;
        return warnings.empty() ? "" : warnings.front().message();
    };

    CHECK_MENTIONS (said ("level\n1\n2\n\n3\n"), "line 4");
    CHECK_MENTIONS (said ("a,b\n1,2.5\n,\n3,4\n"), "line 3");
    CHECK_MENTIONS (said ("1\n\n2\n\n\n\n3\n"), "line 4");
    CHECK_MENTIONS (said ("0,1,2\n0.5,1.5,2\n"), "header");
    CHECK (parseNumberText ("Region,2020,2021\nA,1,2\n", { {}, "2" }, "file").warnings.size() == 1);
    CHECK (columnsOf ("# Region,2020,2021\nA,1.5,2\n", { {}, "2021" }) == Signals { { 2 } });
    CHECK_MENTIONS (said ("h = 0.25\n0.5\n0.25\n"), "line 1");

    for (const auto* text : { "Version 1.5\n\n1\n2\n\n\n", "1\r\r\n2\r\r\n3\r\r\n", "1\n# note\n2\n", "1 2 3\n\n4\n" })
        CHECK (said (text).empty());
}

TEST_CASE ("Whole numbers keep all 64 bits", "[files]")
{
    const auto column =
        parseNumberText ("18446744073709551615\n-9007199254740993\n", { TextOptions::Use::numbers }, "file")
            .columns.at (0);
    CHECK ((column.integers == std::vector<Integer> { { UINT64_MAX, false }, { 9007199254740993, true } }));
}
} // namespace faltung::test
