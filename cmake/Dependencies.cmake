# The libraries come from the system, where Scripts/packages installs them, or for the archives from FALTUNG_LIBRARIES.
# Each part looks only for what it needs.

find_package(Threads REQUIRED)

if(FALTUNG_LIBRARIES)
    list(PREPEND CMAKE_PREFIX_PATH ${FALTUNG_LIBRARIES})
    list(PREPEND CMAKE_FIND_ROOT_PATH ${FALTUNG_LIBRARIES})
endif()

# An imported target for these files of FALTUNG_LIBRARIES, in the order in which they are linked.
function(faltung_import_static name)
    list(TRANSFORM ARGN REPLACE ".+" "${FALTUNG_LIBRARIES}/lib/lib\\0.a")
    add_library(${name} INTERFACE IMPORTED)
    target_include_directories(${name} INTERFACE ${FALTUNG_LIBRARIES}/include)
    target_link_directories(${name} INTERFACE ${FALTUNG_LIBRARIES}/lib) # for the -lz that JUCE adds
    target_link_libraries(${name} INTERFACE ${ARGN})
endfunction()

# Every 64-bit ARM processor has NEON, so there is nothing to choose at run time and Highway's headers are enough.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64|ARM64" AND NOT x86_64 IN_LIST CMAKE_OSX_ARCHITECTURES)
    find_path(FALTUNG_HIGHWAY_HEADERS hwy/highway.h REQUIRED)
else()
    find_package(hwy CONFIG REQUIRED)
endif()

function(faltung_use_highway target)
    if(TARGET hwy::hwy)
        target_link_libraries(${target} PRIVATE hwy::hwy)
    else()
        target_include_directories(${target} SYSTEM PRIVATE ${FALTUNG_HIGHWAY_HEADERS})
        target_compile_definitions(${target} PRIVATE HWY_COMPILE_ONLY_STATIC)
    endif()
endfunction()

if(FALTUNG_CLI OR FALTUNG_PLUGIN)
    if(FALTUNG_LIBRARIES)
        faltung_import_static(Faltung::sndfile sndfile FLAC vorbisenc vorbis opus ogg mpg123 mp3lame)
    else()
        find_package(PkgConfig REQUIRED)
        pkg_check_modules(sndfile REQUIRED IMPORTED_TARGET sndfile>=1.0.31 ogg)
        add_library(Faltung::sndfile ALIAS PkgConfig::sndfile)
    endif()

    find_package(fmt CONFIG REQUIRED)
    find_package(FastFloat CONFIG REQUIRED)
    find_package(nlohmann_json CONFIG REQUIRED)
    find_package(ZLIB REQUIRED)
    find_path(FALTUNG_SOXR_HEADERS soxr.h REQUIRED)
    find_library(FALTUNG_SOXR_LIBRARY soxr REQUIRED)
    find_path(FALTUNG_MYSOFA_HEADERS mysofa.h REQUIRED)
    find_library(FALTUNG_MYSOFA_LIBRARY mysofa REQUIRED)
endif()

if(FALTUNG_CLI)
    find_package(CLI11 CONFIG REQUIRED)
    find_path(FALTUNG_EBUR128_HEADERS ebur128.h REQUIRED)
    find_library(FALTUNG_EBUR128_LIBRARY ebur128 REQUIRED)

    if(WIN32 AND FALTUNG_LIBRARIES)
        faltung_import_static(Faltung::mimalloc mimalloc-static)
        target_link_libraries(Faltung::mimalloc INTERFACE bcrypt psapi)
    endif()
endif()
