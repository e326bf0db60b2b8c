find_package(Catch2 CONFIG QUIET)

if(NOT Catch2_FOUND)
    message(WARNING "Catch2 is missing, so neither the tests nor the benchmark will be built. Scripts/test installs it.")
    return()
endif()

include(Catch)

add_library(faltung_test_signals STATIC Support/Signals.cpp)
target_include_directories(faltung_test_signals PUBLIC . ../Source)
target_link_libraries(faltung_test_signals PUBLIC faltung_engine Threads::Threads)

add_library(faltung_test_support STATIC Support/CatchRunner.cpp Support/Fixtures.cpp)
target_link_libraries(faltung_test_support PUBLIC faltung_test_signals Catch2::Catch2)

# Paths are compiled into this one file, so that ccache can serve all the others to another checkout.
set_source_files_properties(Support/Fixtures.cpp PROPERTIES
    COMPILE_DEFINITIONS "FALTUNG_TESTS_FOLDER=\"${CMAKE_CURRENT_SOURCE_DIR}\";FALTUNG_BUILD_FOLDER=\"${PROJECT_BINARY_DIR}\"")

# The tests' own code is slow to optimize and quick to run. The references in Support/Signals.cpp are the other way round.
if(NOT MSVC)
    target_compile_options(faltung_test_support PUBLIC -O1)
    target_compile_options(faltung_test_signals PRIVATE -O3 -fno-sanitize=all)
endif()

if(WIN32 AND CMAKE_CROSSCOMPILING)
    set(wine wine)
endif()

# Wine runs only while Scripts/test-windows does, so there the build cannot ask a program for its tests.
function(faltung_register_tests name)
    if(wine)
        add_test(NAME ${name} COMMAND ${wine} $<TARGET_FILE:${name}>)
        set_tests_properties(${name} PROPERTIES TIMEOUT 1200)
    else()
        catch_discover_tests(${name} PROPERTIES TIMEOUT 1200)
    endif()
endfunction()

function(faltung_add_tests name)
    file(GLOB sources CONFIGURE_DEPENDS ${ARGN})

    # ThreadSanitizer runs only the tests that are tagged [threads], so the other test files are not compiled for it.
    if(FALTUNG_SANITIZE STREQUAL "thread")
        foreach(source IN LISTS sources)
            file(STRINGS ${source} tagged REGEX "\\[threads\\]")

            if(source MATCHES "Tests[.]cpp$" AND NOT tagged)
                list(REMOVE_ITEM sources ${source})
            endif()
        endforeach()
    endif()

    add_executable(${name} ${sources})
    faltung_unite_folders(${name})
    target_link_libraries(${name} PRIVATE faltung_test_support ${CMAKE_DL_LIBS})
    set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
endfunction()

faltung_add_tests(engine-tests Support/Main.cpp Base/*.cpp Fft/*.cpp Engine/*.cpp)
faltung_register_tests(engine-tests)

if(NOT FALTUNG_CLI)
    return()
endif()

faltung_add_tests(library-tests Support/Main.cpp Support/RealTimeGuard.cpp
    Settings/*.cpp Kernels/*.cpp Files/*.cpp Render/*.cpp Plugin/Core/*.cpp)
target_link_libraries(library-tests PRIVATE faltung_batch faltung_plugin_core)
target_include_directories(library-tests SYSTEM PRIVATE ${FALTUNG_SOXR_HEADERS})

if(NOT APPLE AND NOT MSVC)
    target_link_options(library-tests PRIVATE LINKER:--wrap=soxr_create,--wrap=soxr_process,--wrap=soxr_delete)
    set_source_files_properties(Kernels/SoxrTests.cpp PROPERTIES COMPILE_DEFINITIONS FALTUNG_WRAPS_SOXR)
endif()

faltung_register_tests(library-tests)

# Without FALTUNG_FUZZ the harnesses are only compiled, so that they keep up with the code.
foreach(harness IN ITEMS NumberText Units Preset State Header FilterSet Numpy Equalizer Table)
    if(FALTUNG_FUZZ)
        add_executable(fuzz-${harness} Fuzz/${harness}.cpp)
        target_link_options(fuzz-${harness} PRIVATE -fsanitize=fuzzer)
    else()
        add_library(fuzz-${harness} OBJECT Fuzz/${harness}.cpp)
    endif()

    target_include_directories(fuzz-${harness} PRIVATE .)
    target_link_libraries(fuzz-${harness} PRIVATE faltung_plugin_core ZLIB::ZLIB)
endforeach()

if(FALTUNG_PLUGIN)
    # What JUCE gives its own targets, so that its headers are read the same way here.
    add_library(faltung_juce INTERFACE)
    target_link_libraries(faltung_juce INTERFACE FaltungPlugin)
    target_compile_definitions(faltung_juce INTERFACE $<TARGET_PROPERTY:FaltungPlugin,COMPILE_DEFINITIONS>)
    target_include_directories(faltung_juce INTERFACE $<TARGET_PROPERTY:FaltungPlugin,INCLUDE_DIRECTORIES>)

    faltung_add_tests(plugin-tests Support/JuceMain.cpp Support/RealTimeGuard.cpp Plugin/*.cpp Hosts/Vst3*.cpp)
    target_link_libraries(plugin-tests PRIVATE faltung_juce)
    add_dependencies(plugin-tests FaltungPlugin_VST3)

    if(TARGET FaltungPlugin_LV2)
        target_sources(plugin-tests PRIVATE Hosts/Lv2Tests.cpp)
        add_dependencies(plugin-tests FaltungPlugin_LV2)
    endif()

    # They open windows, on a display of their own where there can be one.
    find_program(FALTUNG_XVFB_RUN xvfb-run)

    if(FALTUNG_XVFB_RUN AND NOT wine)
        set(display ${FALTUNG_XVFB_RUN} --auto-servernum --server-args "-screen 0 1600x1000x24")
    endif()

    foreach(part IN ITEMS plugin editor host)
        add_test(NAME "JUCE: ${part}" COMMAND ${display} ${wine} $<TARGET_FILE:plugin-tests> [${part}])
        set_tests_properties("JUCE: ${part}" PROPERTIES TIMEOUT 1200 RESOURCE_LOCK display)
    endforeach()
endif()

if(NOT FALTUNG_LIBRARIES)
    add_subdirectory(Benchmarks)
endif()

# Debian's Python modules are for its own interpreter, which need not be the first on the path.
find_program(FALTUNG_PYTHON python3 HINTS ${PROJECT_SOURCE_DIR}/build/venv/bin /usr/bin)
file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} Cli/test_*.py Package/test_*.py Hosts/test_*.py
    Python/test_*.py test_*.py)

if(NOT FALTUNG_PYTHON_MODULE)
    list(FILTER scripts EXCLUDE REGEX ^Python/)
endif()

if(FALTUNG_LIBRARIES)
    list(FILTER scripts INCLUDE REGEX ^Cli/)
elseif(NOT FALTUNG_PLUGIN)
    list(FILTER scripts EXCLUDE REGEX ^Hosts/)
endif()

if(wine)
    # So that a shell's line can call it by the same name.
    file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/bin/faltung CONTENT "#!/bin/sh\nexec wine \"$0.exe\" \"$@\"\n"
        FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)

    add_executable(hold-open Support/HoldOpenWindows.cpp)
    target_link_options(hold-open PRIVATE -municode)
    add_executable(unload-plugin Support/UnloadWindows.cpp)
    target_link_options(unload-plugin PRIVATE -municode)
else()
    list(REMOVE_ITEM scripts Cli/test_windows.py)
endif()

foreach(script IN LISTS scripts)
    add_test(NAME ${script} COMMAND ${FALTUNG_PYTHON} -B -m pytest -q Tests/${script} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
    set_tests_properties(${script} PROPERTIES TIMEOUT 1200 ENVIRONMENT FALTUNG_BUILD=${PROJECT_BINARY_DIR}
        SKIP_REGULAR_EXPRESSION "\n[0-9]+ skipped in ")
endforeach()
