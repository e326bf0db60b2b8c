# A library for each layer, so that the linker too holds them to depending one way.

faltung_add_library(faltung_engine FOLDERS Base Fft Engine)
add_library(Faltung::engine ALIAS faltung_engine)
set_target_properties(faltung_engine PROPERTIES EXPORT_NAME engine OUTPUT_NAME faltung)
target_compile_features(faltung_engine PUBLIC cxx_std_20)
target_include_directories(faltung_engine PUBLIC
    $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/Engine> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(faltung_engine PRIVATE Threads::Threads)
faltung_use_highway(faltung_engine)

# A project that names no build type would otherwise get an engine that is fifty times slower.
if(NOT MSVC)
    target_compile_options(faltung_engine PRIVATE $<$<CONFIG:>:-O3>)
endif()

if(NOT FALTUNG_CLI AND NOT FALTUNG_PLUGIN)
    return()
endif()

faltung_add_library(faltung_settings FOLDERS Base/Messages Settings)
target_include_directories(faltung_settings PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(faltung_settings PUBLIC fmt::fmt PRIVATE FastFloat::fast_float)

faltung_add_library(faltung_kernels FOLDERS Kernels Kernels/Sources Kernels/Models Kernels/Routing Kernels/Shaping Kernels/Measuring Mixing)
target_include_directories(faltung_kernels SYSTEM PRIVATE ${FALTUNG_SOXR_HEADERS})
target_link_libraries(faltung_kernels PUBLIC faltung_engine faltung_settings PRIVATE ${FALTUNG_SOXR_LIBRARY})
faltung_use_highway(faltung_kernels)

include(../cmake/Presets.cmake)
faltung_add_library(faltung_files FOLDERS Files Files/System Files/Text Files/Audio Files/FilterSets)
target_include_directories(faltung_files PRIVATE ${PROJECT_BINARY_DIR}/generated)
target_link_libraries(faltung_files PUBLIC faltung_kernels Faltung::sndfile nlohmann_json::nlohmann_json
    PRIVATE ${FALTUNG_MYSOFA_LIBRARY} ZLIB::ZLIB)
target_include_directories(faltung_files SYSTEM PRIVATE ${FALTUNG_MYSOFA_HEADERS})

if(FALTUNG_CLI)
    faltung_add_library(faltung_render FOLDERS Render Render/Finishing)
    target_include_directories(faltung_render SYSTEM PRIVATE ${FALTUNG_EBUR128_HEADERS})
    target_link_libraries(faltung_render PUBLIC faltung_kernels PRIVATE ${FALTUNG_EBUR128_LIBRARY})

    faltung_add_library(faltung_batch FOLDERS Batch)
    target_link_libraries(faltung_batch PUBLIC faltung_render faltung_files)

    faltung_add_library(faltung_cli FOLDERS Cli Cli/Plots EXCLUDE Cli/Main.cpp Cli/AllocatorWindows.cpp)
    target_link_libraries(faltung_cli PUBLIC faltung_batch PRIVATE CLI11::CLI11)
    target_compile_definitions(faltung_cli PUBLIC FALTUNG_VERSION="${PROJECT_VERSION}")

    add_executable(faltung Cli/Main.cpp)
    target_compile_options(faltung PRIVATE ${FALTUNG_WARNINGS})
    target_link_libraries(faltung PRIVATE faltung_cli)
    target_link_options(faltung PRIVATE $<$<BOOL:${MINGW}>:-municode>)

    if(TARGET Faltung::mimalloc)
        target_sources(faltung PRIVATE Cli/AllocatorWindows.cpp)
        target_link_libraries(faltung PRIVATE Faltung::mimalloc)
    endif()

    add_executable(faltung-reference Cli/Reference/Main.cpp)
    target_compile_options(faltung-reference PRIVATE ${FALTUNG_WARNINGS})
    target_link_libraries(faltung-reference PRIVATE faltung_cli ZLIB::ZLIB)
    set_target_properties(faltung-reference PROPERTIES RUNTIME_OUTPUT_DIRECTORY $<1:${PROJECT_BINARY_DIR}/generated>)

    if(NOT CMAKE_CROSSCOMPILING)
        add_custom_command(TARGET faltung-reference POST_BUILD COMMAND faltung-reference ${PROJECT_BINARY_DIR}/generated)
    endif()

    # No time is spent in flags and messages, and this halves the wait for the first build.
    if(NOT MSVC)
        target_compile_options(faltung_cli PRIVATE $<$<CONFIG:Release>:-O1>)
    endif()
endif()

if(FALTUNG_PYTHON_MODULE)
    add_subdirectory(Python)
endif()

if(FALTUNG_PLUGIN OR FALTUNG_TESTS)
    add_subdirectory(Plugin)
endif()
