# LAME's encoder. It has no CMake files of its own.

cmake_minimum_required(VERSION 3.22)
project(Lame LANGUAGES C)

file(CONFIGURE OUTPUT config.h CONTENT [[
#include <stdint.h>
#define STDC_HEADERS 1
#define HAVE_STDINT_H 1
#define USE_FAST_LOG 1
typedef float ieee754_float32_t;
]])

file(GLOB sources ${SOURCE}/libmp3lame/*.c)
add_library(mp3lame STATIC ${sources})
target_compile_definitions(mp3lame PRIVATE HAVE_CONFIG_H)
target_include_directories(mp3lame PRIVATE ${PROJECT_BINARY_DIR} ${SOURCE}/include ${SOURCE}/libmp3lame)
install(TARGETS mp3lame)
install(FILES ${SOURCE}/include/lame.h DESTINATION include/lame)
