# How our code is compiled.

if(PROJECT_IS_TOP_LEVEL)
    if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
        set(CMAKE_BUILD_TYPE Release CACHE STRING "Debug, Release or RelWithDebInfo" FORCE)
    endif()

    set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
    set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "$<1:${PROJECT_BINARY_DIR}/bin>")
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)

if(MSVC)
    add_compile_options(/utf-8 /bigobj)

    # Without the last, std::mutex crashes in a host that has loaded an older msvcp140.dll.
    add_compile_definitions(_CRT_SECURE_NO_WARNINGS _CRT_NONSTDC_NO_WARNINGS _DISABLE_CONSTEXPR_MUTEX_CONSTRUCTOR)
else()
    # A multiply-add is fused only where the code says so. Otherwise rounding would depend on the optimizer.
    add_compile_options(-ffp-contract=off "-ffile-prefix-map=${PROJECT_SOURCE_DIR}/=")
endif()

if(WIN32)
    add_compile_definitions(NOMINMAX= _WIN32_WINNT=0x0A00)
endif()

if(MINGW)
    add_compile_options($<$<COMPILE_LANGUAGE:CXX>:-Wa,-mbig-obj>)
endif()

if(FALTUNG_SANITIZE)
    add_compile_options(-fsanitize=${FALTUNG_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
    add_link_options(-fsanitize=${FALTUNG_SANITIZE})
    add_compile_definitions(FALTUNG_SANITIZED _GLIBCXX_ASSERTIONS)
endif()

if(FALTUNG_FUZZ)
    add_compile_options(-fsanitize=fuzzer-no-link)
endif()

if(MSVC)
    set(FALTUNG_WARNINGS /W4 $<$<BOOL:${FALTUNG_WERROR}>:/WX>)
else()
    # Aggregates are meant to be given only their first members.
    set(FALTUNG_WARNINGS
        -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wsign-conversion -Wdouble-promotion -Wold-style-cast
        -Wnon-virtual-dtor -Woverloaded-virtual -Wcast-qual -Wimplicit-fallthrough -Wno-missing-field-initializers
        $<$<BOOL:${FALTUNG_WERROR}>:-Werror>)
endif()

# GCC 12 sees overlapping copies in std::string that are not there (its bug 105329).
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION MATCHES "^12")
    add_compile_options($<$<COMPILE_LANGUAGE:CXX>:-Wno-restrict>)
endif()

# Parsing the standard library takes longer than compiling most of our files, so each target precompiles it, together
# with any further headers that are named. Only headers from outside belong here, since a change rebuilds the whole target.
function(faltung_precompile target)
    # GCC forgets the pragmas by which a precompiled std::string silences three false warnings, so they are turned off
    # below. The Windows build of Source/ precompiles nothing, and so still checks them.
    get_target_property(type ${target} TYPE)

    if(MINGW AND type STREQUAL "STATIC_LIBRARY")
        return()
    endif()

    set(headers algorithm array atomic chrono cmath complex condition_variable filesystem functional map memory mutex
        numeric optional random set span sstream string thread variant vector ${ARGN})
    list(TRANSFORM headers REPLACE ".+" "$<$<COMPILE_LANGUAGE:CXX>:<\\0$<ANGLE-R>>")
    target_precompile_headers(${target} PRIVATE ${headers})

    # ccache needs the first and the last option to cache what is compiled against a precompiled header.
    target_compile_options(${target} PRIVATE
        "$<$<CXX_COMPILER_ID:GNU>:-fpch-preprocess;-Wno-array-bounds;-Wno-stringop-overflow;-Wno-stringop-overread>"
        "$<$<CXX_COMPILER_ID:Clang,AppleClang>:SHELL:-Xclang -fno-pch-timestamp>")
endfunction()

# A static library of all that is in these folders of Source/. Of NamePosix.cpp and NameWindows.cpp it takes one.
function(faltung_add_library name)
    cmake_parse_arguments(ARG "" "" "FOLDERS;EXCLUDE" ${ARGN})
    list(TRANSFORM ARG_FOLDERS APPEND "/*.cpp")
    file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${ARG_FOLDERS})
    list(REMOVE_ITEM sources "" ${ARG_EXCLUDE})

    if(WIN32)
        list(FILTER sources EXCLUDE REGEX "Posix[.]cpp$")
    else()
        list(FILTER sources EXCLUDE REGEX "Windows[.]cpp$")
    endif()

    add_library(${name} STATIC ${sources})
    target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/Source)
    target_compile_options(${name} PRIVATE ${FALTUNG_WARNINGS})
endfunction()
