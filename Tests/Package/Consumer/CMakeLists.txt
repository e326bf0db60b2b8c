# An outside project that uses the engine, installed or fetched.
cmake_minimum_required(VERSION 3.22)
project(Consumer LANGUAGES CXX)

if(FALTUNG_URL)
    include(FetchContent)
    FetchContent_Declare(Faltung GIT_REPOSITORY ${FALTUNG_URL} GIT_TAG main)
    FetchContent_MakeAvailable(Faltung)
else()
    find_package(Faltung 0.1 REQUIRED)
endif()

add_executable(consumer Main.cpp)
target_link_libraries(consumer PRIVATE Faltung::engine)
