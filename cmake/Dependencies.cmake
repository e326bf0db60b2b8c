# The libraries come from the system; Scripts/packages installs them. Each part looks only for what it needs.

find_package(Threads REQUIRED)

# Every 64-bit ARM processor has NEON, so there is nothing to choose at run time and Highway's headers are enough.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64|ARM64")
    find_path(FALTUNG_HIGHWAY_HEADERS hwy/highway.h REQUIRED)
else()
    find_package(hwy CONFIG REQUIRED)
endif()

if(FALTUNG_CLI OR FALTUNG_PLUGIN)
    find_package(PkgConfig REQUIRED)
    pkg_check_modules(sndfile REQUIRED IMPORTED_TARGET sndfile>=1.0.31 ogg)
    find_package(fmt CONFIG REQUIRED)
    find_package(FastFloat CONFIG REQUIRED)
    find_package(nlohmann_json CONFIG REQUIRED)
    find_package(ZLIB REQUIRED)
    find_path(FALTUNG_SOXR_HEADERS soxr.h REQUIRED)
    find_library(FALTUNG_SOXR_LIBRARY soxr REQUIRED)
endif()

if(FALTUNG_CLI)
    find_package(CLI11 CONFIG REQUIRED)
endif()
