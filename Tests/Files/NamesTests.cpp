#include "Files/System/FileSystem.h"
#include "Files/System/Wildcards.h"
#include "Support/Catch.h"
#include "Support/Scratch.h"

namespace faltung::test
{
TEST_CASE ("A word is quoted as each shell reads it", "[files]")
{
    CHECK (shellQuoted ("a/b,c@d.wav", Shell::posix) == "a/b,c@d.wav");
    CHECK (shellQuoted ("it's $x\\’", Shell::posix) == "'it'\\''s $x\\’'");

    // PowerShell's about_Quoting_Rules: only quotes count between single quotes. Outside them, a comma makes an array.
    CHECK (shellQuoted (R"(C:\Sounds\a-1.json)", Shell::powerShell) == R"(C:\Sounds\a-1.json)");
    CHECK (shellQuoted ("a,b", Shell::powerShell) == "'a,b'");
    CHECK (shellQuoted ("@a", Shell::powerShell) == "'@a'");
    CHECK (shellQuoted ("it's Jo’s $x `\"", Shell::powerShell) == "'it''s Jo’’s $x `\"'");
    CHECK (shellQuoted ("", Shell::powerShell) == "''");
}

TEST_CASE ("Wildcards match as in a POSIX shell", "[files]")
{
    const Scratch scratch;

    for (const auto* name :
         { "b.wav", "a.wav", "ä.wav", "a.wave", "a.wav.wav", ".hidden.wav", "one/x.wav", "two/x.wav", "two/y" })
        scratch.write (name, "");

    const auto folder = scratch / "";

    const auto found = [&] (const std::string& pattern)
    {
        std::string names;

        for (const auto& name : expandWildcards (folder + pattern))
            names += name.substr (folder.size()) + " ";

        return names;
    };

    CHECK (found ("*.wav") == "a.wav a.wav.wav b.wav ä.wav ");
    CHECK (found ("?.wav") == "a.wav b.wav ä.wav ");
    CHECK (found ("a*v*e") == "a.wave ");
    CHECK (found (".*") == ".hidden.wav ");
    CHECK (found ("*/x.wav") == "one/x.wav two/x.wav ");
    CHECK (found ("t*/*") == "two/x.wav two/y ");
    CHECK (found ("gone.wav") == "gone.wav ");
    CHECK_MENTIONS (errorOf ([&] { found ("*.flac"); }), "*.flac: no file matches");
}

TEST_CASE ("A name of any letters comes back from the file system as it was", "[files]")
{
    const Scratch scratch;
    const std::string name = "Größe 音 🎻.wav";
    const auto path = toPath (scratch.write (name, "12345"));
    std::error_code problem;
    const auto entries = listFolder (path.parent_path(), problem);

    REQUIRE (entries.size() == 1);
    CHECK ((entries[0].name == name && entries[0].kind == FileKind::regular && ! problem));
    CHECK (sizeOf (path) == 5);
    CHECK (areOneFile (path, path.parent_path() / "." / path.filename()));
    CHECK (resolvedPath (path.parent_path() / "new" / "") == resolvedPath (path).parent_path() / "new");
}
} // namespace faltung::test
