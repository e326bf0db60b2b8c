# The system's JUCE where there is one. Else upstream's at a pinned tag, which macOS needs anyway: Debian's has no AU.

set(FALTUNG_JUCE_TAG 8.0.4 CACHE STRING "The upstream JUCE to fetch if the system has none")

if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    find_package(JUCE CONFIG QUIET)

    if(JUCE_FOUND AND JUCE_VERSION VERSION_LESS 7)
        message(FATAL_ERROR "JUCE ${JUCE_VERSION} is too old. Give -DCMAKE_DISABLE_FIND_PACKAGE_JUCE=ON to fetch a newer one.")
    endif()
endif()

if(JUCE_FOUND)
    set(FALTUNG_JUCE_IS_SYSTEM TRUE)

    # Debian takes the bundled image and zip libraries out of it.
    set(FALTUNG_JUCE_LIBRARIES png jpeg z)
else()
    include(FetchContent)
    FetchContent_Declare(JUCE GIT_REPOSITORY https://github.com/juce-framework/JUCE.git GIT_TAG ${FALTUNG_JUCE_TAG} GIT_SHALLOW TRUE)
    FetchContent_MakeAvailable(JUCE)

    # Its install rules are not ours.
    set_property(DIRECTORY ${juce_SOURCE_DIR} PROPERTY EXCLUDE_FROM_ALL TRUE)
    set(JUCE_VERSION ${FALTUNG_JUCE_TAG})
endif()

string(REGEX MATCH "^[0-9]+" FALTUNG_JUCE_MAJOR "${JUCE_VERSION}")
get_target_property(modules juce_core INTERFACE_JUCE_MODULE_PATH)
set(FALTUNG_JUCE_MODULES ${modules} CACHE INTERNAL "")
