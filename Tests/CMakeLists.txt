find_package(Catch2 CONFIG REQUIRED)
include(Catch)

add_library(faltung_test_signals STATIC Support/Signals.cpp)
target_include_directories(faltung_test_signals PUBLIC . ../Source)
target_link_libraries(faltung_test_signals PUBLIC faltung_engine Threads::Threads)

add_library(faltung_test_support STATIC Support/CatchRunner.cpp)
target_link_libraries(faltung_test_support PUBLIC faltung_test_signals Catch2::Catch2)
target_compile_definitions(faltung_test_support PUBLIC FALTUNG_TESTS_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}")

# The tests' own code is slow to optimize and quick to run. The references in Support/Signals.cpp are the other way round.
if(NOT MSVC)
    target_compile_options(faltung_test_support PUBLIC -O1)
    target_compile_options(faltung_test_signals PRIVATE -O3 -fno-sanitize=all)
endif()

function(faltung_add_tests name)
    file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
    add_executable(${name} ${sources})
    target_link_libraries(${name} PRIVATE faltung_test_support ${CMAKE_DL_LIBS})
    set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
endfunction()

faltung_add_tests(engine-tests Support/Main.cpp Fft/*.cpp Engine/*.cpp)
catch_discover_tests(engine-tests PROPERTIES TIMEOUT 1200)

if(NOT FALTUNG_CLI)
    return()
endif()

faltung_add_tests(library-tests Support/Main.cpp Support/RealTimeGuard.cpp Kernels/*.cpp Files/*.cpp Render/*.cpp Plugin/Core/*.cpp)
target_link_libraries(library-tests PRIVATE faltung_render faltung_plugin_core)
catch_discover_tests(library-tests PROPERTIES TIMEOUT 1200)
