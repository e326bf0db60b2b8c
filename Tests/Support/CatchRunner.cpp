// Catch2 2 is a header, and this is where its code is compiled.
#define CATCH_CONFIG_RUNNER
#include "Support/Catch.h"

int runCatch (int count, char** words)
{
    return Catch::Session().run (count, words);
}
