# The system's JUCE where there is one. Else upstream's at a pinned tag, which macOS needs anyway: Debian's has no AU.

# Before 8.0.9, an AU's list of channels lacks 5.1 and 7.1 to stereo. These versions need Xcode 16.
set(FALTUNG_JUCE_TAG 8.0.12 CACHE STRING "The upstream JUCE to fetch if the system has none")

if(CMAKE_HOST_SYSTEM_NAME STREQUAL "Linux")
    # A cross-build takes this machine's too: its modules are source, and its helper has to run here.
    find_package(JUCE CONFIG QUIET PATHS /usr/lib/${CMAKE_HOST_SYSTEM_PROCESSOR}-linux-gnu/cmake)

    if(JUCE_FOUND AND JUCE_VERSION VERSION_LESS 7)
        message(FATAL_ERROR "JUCE ${JUCE_VERSION} is too old. Give -DCMAKE_DISABLE_FIND_PACKAGE_JUCE=ON to fetch a newer one.")
    endif()
endif()

if(JUCE_FOUND)
    set(FALTUNG_JUCE_IS_SYSTEM TRUE)

    # Debian takes the bundled image and zip libraries out of it.
    if(FALTUNG_LIBRARIES)
        faltung_import_static(Faltung::juceNeeds png16 jpeg z)
        set(FALTUNG_JUCE_LIBRARIES Faltung::juceNeeds)
    else()
        set(FALTUNG_JUCE_LIBRARIES png jpeg z)
    endif()

    # It names the system's by pkg-config, and FreeType too. Ours take their place.
    if(FALTUNG_LIBRARIES AND TARGET juce::pkgconfig_juce_graphics_LINUX_DEPS)
        set_target_properties(pkgconfig_JUCE_IMG_LINUX_DEPS PROPERTIES INTERFACE_LINK_LIBRARIES "" INTERFACE_INCLUDE_DIRECTORIES "")
        set_target_properties(pkgconfig_juce_graphics_LINUX_DEPS PROPERTIES
            INTERFACE_LINK_LIBRARIES "${FALTUNG_LIBRARIES}/lib/libfreetype.a;Faltung::juceNeeds"
            INTERFACE_COMPILE_OPTIONS "" INTERFACE_INCLUDE_DIRECTORIES ${FALTUNG_LIBRARIES}/include/freetype2)
    endif()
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
