# zlib's own CMake files always build a shared library too, from Windows resources that Debian leaves out.

cmake_minimum_required(VERSION 3.22)
project(Zlib LANGUAGES C)

file(GLOB sources ${SOURCE}/*.c)
add_library(z STATIC ${sources})
target_compile_definitions(z PRIVATE HAVE_UNISTD_H)
install(TARGETS z)
install(FILES ${SOURCE}/zlib.h ${SOURCE}/zconf.h TYPE INCLUDE)
