# Opus, in floating point. The tarball of 1.3.1 lacks a part of its own CMake files.

cmake_minimum_required(VERSION 3.22)
project(Opus LANGUAGES C)

file(GLOB sources ${SOURCE}/celt/*.c ${SOURCE}/silk/*.c ${SOURCE}/silk/float/*.c ${SOURCE}/src/*.c)
list(FILTER sources EXCLUDE REGEX "(_demo|_compare)[.]c$")
add_library(opus STATIC ${sources})
target_compile_definitions(opus PRIVATE OPUS_BUILD VAR_ARRAYS HAVE_LRINT HAVE_LRINTF ENABLE_HARDENING PACKAGE_VERSION="1.3.1")
target_include_directories(opus PRIVATE ${SOURCE}/include ${SOURCE}/celt ${SOURCE}/silk ${SOURCE}/silk/float)
install(TARGETS opus)
install(DIRECTORY ${SOURCE}/include/ DESTINATION include/opus)
