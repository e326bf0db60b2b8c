cmake_minimum_required(VERSION 3.22)

project(Faltung
    VERSION 0.3.0
    DESCRIPTION "Fast, exact convolution of audio with impulse responses and smoothing masks"
    LANGUAGES C CXX)

# A project that takes this one in by FetchContent gets the engine alone.
option(FALTUNG_CLI "Build the command-line tool" ${PROJECT_IS_TOP_LEVEL})
option(FALTUNG_PLUGIN "Build the plugin, which needs JUCE" ${PROJECT_IS_TOP_LEVEL})
option(FALTUNG_PYTHON_MODULE "Build the Python module, which needs FALTUNG_CLI and pybind11" OFF)
option(FALTUNG_TESTS "Build the tests and the benchmark" ${PROJECT_IS_TOP_LEVEL})
option(FALTUNG_INSTALL "Make install and package rules" ${PROJECT_IS_TOP_LEVEL})
option(FALTUNG_WERROR "Treat the warnings in Source/ as errors" OFF)
option(FALTUNG_UNITY_BUILD "Compile the files of each folder together" ON)
option(FALTUNG_FUZZ "Build the libFuzzer harnesses, which needs Clang" OFF)
set(FALTUNG_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined or thread")
set(FALTUNG_LIBRARIES "" CACHE PATH "Static libraries from cmake/Libraries, to use instead of the system's")

include(GNUInstallDirs)
include(cmake/Compiler.cmake)
include(cmake/Dependencies.cmake)

add_subdirectory(Source)

if(FALTUNG_TESTS)
    enable_testing()
    add_subdirectory(Tests)
endif()

if(FALTUNG_INSTALL)
    include(cmake/Install.cmake)
endif()
