#include "Fuzz/Harness.h"
#include "Plugin/Core/Patch/Parameters.h"

void fuzz (std::string_view input)
{
    using namespace faltung;

    for (const auto& spec : parameterSpecs())
        if (const auto value = spec.parse (input))
            expect (spec.normalize (*value) >= 0 && spec.normalize (*value) <= 1 && ! spec.text (*value).empty());

    for (const auto& setting : settingTable())
    {
        Settings first, second;

        try
        {
            setting.read (first, input);
        }
        catch (const UsageError&)
        {
            continue;
        }

        setting.read (second, setting.write (first));
        expect (first == second);
    }
}
