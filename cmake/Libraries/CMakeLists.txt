# Builds the libraries of the archives from build/sources, static and position-independent, into CMAKE_INSTALL_PREFIX.
# The target `command` has what the command and the tests need, and `plugin` adds what JUCE needs.

cmake_minimum_required(VERSION 3.22)
project(FaltungLibraries LANGUAGES NONE)

include(ExternalProject)
set(SOURCES "" CACHE PATH "What Scripts/fetch-sources has unpacked")

# Nothing is to be found in the system or in Homebrew, but only among these.
set(common
    -DCMAKE_BUILD_TYPE=Release -DCMAKE_INSTALL_PREFIX=${CMAKE_INSTALL_PREFIX} -DCMAKE_INSTALL_LIBDIR:PATH=lib
    -DCMAKE_PREFIX_PATH=${CMAKE_INSTALL_PREFIX} -DCMAKE_FIND_ROOT_PATH=${CMAKE_INSTALL_PREFIX}
    -DCMAKE_FIND_ROOT_PATH_MODE_INCLUDE=ONLY -DCMAKE_FIND_ROOT_PATH_MODE_LIBRARY=ONLY -DCMAKE_FIND_ROOT_PATH_MODE_PACKAGE=ONLY
    -DCMAKE_POSITION_INDEPENDENT_CODE=ON -DBUILD_SHARED_LIBS=OFF -DBUILD_TESTING=OFF
    -DCMAKE_POLICY_VERSION_MINIMUM=3.5 --no-warn-unused-cli -Wno-dev -Wno-deprecated)

foreach(variable IN ITEMS CMAKE_TOOLCHAIN_FILE CMAKE_OSX_ARCHITECTURES CMAKE_C_COMPILER_LAUNCHER CMAKE_CXX_COMPILER_LAUNCHER)
    if(${variable})
        list(APPEND common -D${variable}=${${variable}})
    endif()
endforeach()

add_custom_target(command)
add_custom_target(plugin)
add_dependencies(plugin command)

# library(NAME command|plugin [FROM folder] [AFTER libraries...] [OPTIONS -D...])
function(library name part)
    cmake_parse_arguments(ARG "" "FROM" "AFTER;OPTIONS" ${ARGN})

    if(NOT ARG_FROM)
        set(ARG_FROM ${SOURCES}/${name})
    endif()

    ExternalProject_Add(${name} SOURCE_DIR ${ARG_FROM} PREFIX ${name} DEPENDS ${ARG_AFTER} EXCLUDE_FROM_ALL TRUE
        CMAKE_ARGS ${common} -DSOURCE=${SOURCES}/${name} ${ARG_OPTIONS}
        LOG_CONFIGURE TRUE LOG_BUILD TRUE LOG_INSTALL TRUE LOG_MERGED_STDOUTERR TRUE LOG_OUTPUT_ON_FAILURE TRUE)
    add_dependencies(${part} ${name})
endfunction()

library(ogg command OPTIONS -DINSTALL_DOCS=OFF)
library(vorbis command AFTER ogg)
library(flac command AFTER ogg OPTIONS -DBUILD_CXXLIBS=OFF -DBUILD_PROGRAMS=OFF -DBUILD_EXAMPLES=OFF -DBUILD_DOCS=OFF
    -DINSTALL_MANPAGES=OFF -DWITH_FORTIFY_SOURCE=OFF -DWITH_STACK_PROTECTOR=OFF)
library(opus command FROM ${PROJECT_SOURCE_DIR}/Opus)
library(lame command FROM ${PROJECT_SOURCE_DIR}/Lame)
library(mpg123 command FROM ${SOURCES}/mpg123/ports/cmake OPTIONS -DBUILD_LIBOUT123=OFF -DBUILD_PROGRAMS=OFF)
library(sndfile command AFTER ogg vorbis flac opus lame mpg123 OPTIONS -DBUILD_PROGRAMS=OFF -DBUILD_EXAMPLES=OFF
    -DENABLE_CPACK=OFF -DENABLE_PACKAGE_CONFIG=OFF -DCMAKE_C_FLAGS=-DFLAC__NO_DLL
    -DCMAKE_REQUIRE_FIND_PACKAGE_Vorbis=ON -DCMAKE_REQUIRE_FIND_PACKAGE_FLAC=ON -DCMAKE_REQUIRE_FIND_PACKAGE_Opus=ON
    -DCMAKE_REQUIRE_FIND_PACKAGE_mp3lame=ON -DCMAKE_REQUIRE_FIND_PACKAGE_Mpg123=ON)

# We use only its double precision. Its vector code for single does not compile for Apple's processors.
library(soxr command OPTIONS -DWITH_CR32S=OFF -DBUILD_TESTS=OFF -DWITH_OPENMP=OFF -DWITH_LSR_BINDINGS=OFF -DLIB_INSTALL_DIR=${CMAKE_INSTALL_PREFIX}/lib)
library(ebur128 command)
library(highway command OPTIONS -DHWY_ENABLE_CONTRIB=OFF -DHWY_ENABLE_EXAMPLES=OFF -DHWY_ENABLE_TESTS=OFF)

# Of its contributed parts we use one header, which needs nothing built.
ExternalProject_Add_Step(highway math DEPENDEES install COMMAND ${CMAKE_COMMAND} -E copy
    ${SOURCES}/highway/hwy/contrib/math/math-inl.h ${CMAKE_INSTALL_PREFIX}/include/hwy/contrib/math/math-inl.h)

library(fmt command OPTIONS -DFMT_DOC=OFF -DFMT_TEST=OFF)
library(cli11 command OPTIONS -DCLI11_BUILD_TESTS=OFF -DCLI11_BUILD_EXAMPLES=OFF -DCLI11_BUILD_DOCS=OFF)
library(json command OPTIONS -DJSON_BuildTests=OFF)
library(fast-float command)
library(catch2 command OPTIONS -DCATCH_INSTALL_DOCS=OFF)

# macOS has a zlib of its own, and upstream's JUCE, which it uses, brings the image libraries.
if(NOT APPLE)
    library(zlib command FROM ${PROJECT_SOURCE_DIR}/Zlib)
    set(own_zlib zlib)
    library(png plugin AFTER zlib OPTIONS -DPNG_SHARED=OFF -DPNG_TESTS=OFF -DPNG_EXECUTABLES=OFF)
    library(jpeg plugin OPTIONS -DENABLE_SHARED=OFF -DWITH_SIMD=OFF -DWITH_TURBOJPEG=OFF)

    # JUCE includes this one too.
    ExternalProject_Add_Step(jpeg internals DEPENDEES install
        COMMAND ${CMAKE_COMMAND} -E copy ${SOURCES}/jpeg/jpegint.h ${CMAKE_INSTALL_PREFIX}/include)
endif()

# Its own build makes the static library position-independent only together with a shared one.
library(mysofa command AFTER ${own_zlib} OPTIONS -DBUILD_TESTS=OFF -DMATH=m -DCMAKE_C_FLAGS=-fPIC)

if(WIN32)
    library(mimalloc command OPTIONS -DMI_OVERRIDE=OFF -DMI_BUILD_SHARED=OFF -DMI_BUILD_OBJECT=OFF -DMI_BUILD_TESTS=OFF
        -DMI_INSTALL_TOPLEVEL=ON)
endif()

if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    library(freetype plugin OPTIONS -DFT_DISABLE_BZIP2=ON -DFT_DISABLE_PNG=ON -DFT_DISABLE_HARFBUZZ=ON -DFT_DISABLE_BROTLI=ON
        -DFT_REQUIRE_ZLIB=ON AFTER zlib)
endif()
