# All that needs no JUCE, so that it can be tested, fuzzed and sanitized without it.
faltung_add_library(faltung_plugin_core FOLDERS Core Core/Patch Core/Storage Core/Editing Core/Advice Core/Playing Core/Building)
target_link_libraries(faltung_plugin_core PUBLIC faltung_files Threads::Threads PRIVATE ZLIB::ZLIB)

if(NOT FALTUNG_PLUGIN)
    return()
endif()

include(../../cmake/Juce.cmake)

set(formats VST3 Standalone)
set(uri "https://faltung.invalid/plugins/faltung")

if(APPLE)
    list(APPEND formats AU)
elseif(NOT WIN32)
    list(APPEND formats LV2)
endif()

# Hosts find the plugin in a project by these codes and this URI. They never change.
juce_add_plugin(FaltungPlugin
    PRODUCT_NAME Faltung
    COMPANY_NAME Faltung
    DESCRIPTION "Convolution reverb and Gaussian smoothing"
    BUNDLE_ID org.faltung.Faltung
    PLUGIN_MANUFACTURER_CODE Falt
    PLUGIN_CODE Fltg
    LV2URI ${uri}
    FORMATS ${formats}
    VST3_CATEGORIES Fx Reverb
    MICROPHONE_PERMISSION_ENABLED TRUE
    COPY_PLUGIN_AFTER_BUILD FALSE)

file(GLOB sources CONFIGURE_DEPENDS *.cpp Editor/*.cpp Editor/Plots/*.cpp Editor/Library/*.cpp Standalone/InputBar.cpp)
target_sources(FaltungPlugin PRIVATE ${sources})
target_compile_options(FaltungPlugin PRIVATE ${FALTUNG_WARNINGS})
faltung_unite_folders(FaltungPlugin)

target_link_libraries(FaltungPlugin
    PRIVATE juce::juce_audio_utils
    PUBLIC faltung_plugin_core ${FALTUNG_JUCE_LIBRARIES} ${CMAKE_DL_LIBS})
target_include_directories(FaltungPlugin SYSTEM PUBLIC ${FALTUNG_JUCE_MODULES})

# JUCE's modules are compiled as part of that target, but their warnings are not ours.
file(GLOB juce_sources ${FALTUNG_JUCE_MODULES}/*/*.cpp ${FALTUNG_JUCE_MODULES}/*/*.mm)
set_source_files_properties(${juce_sources} PROPERTIES COMPILE_OPTIONS $<IF:$<BOOL:${MSVC}>,/W0,-w>)

# The editor carries its typeface where the build can find it, which for the archives it has to.
find_path(FALTUNG_TYPEFACE Inter-Regular.otf PATHS /usr/share/fonts/opentype/inter NO_DEFAULT_PATH NO_CMAKE_FIND_ROOT_PATH)

if(FALTUNG_TYPEFACE)
    juce_add_binary_data(faltung_typeface NAMESPACE typeface HEADER_NAME TypefaceData.h
        SOURCES ${FALTUNG_TYPEFACE}/Inter-Regular.otf ${FALTUNG_TYPEFACE}/Inter-Bold.otf)
    target_link_libraries(FaltungPlugin PUBLIC faltung_typeface)
    target_compile_definitions(FaltungPlugin PRIVATE FALTUNG_HAS_TYPEFACE)
endif()

juce_add_binary_data(faltung_demo NAMESPACE demo HEADER_NAME DemoData.h SOURCES ${PROJECT_SOURCE_DIR}/Resources/demo.wav)
target_link_libraries(FaltungPlugin PUBLIC faltung_demo)

target_compile_definitions(FaltungPlugin PUBLIC
    JUCE_WEB_BROWSER=0 JUCE_USE_CURL=0 JUCE_VST3_CAN_REPLACE_VST2=0
    JUCE_USE_FLAC=0 JUCE_USE_OGGVORBIS=0)

if(FALTUNG_JUCE_MAJOR LESS 8)
    target_compile_definitions(FaltungPlugin PUBLIC JUCE_DISPLAY_SPLASH_SCREEN=0)
endif()

# The tests link this target, so that JUCE is compiled once. The linker drops the host classes from the plugins.
if(FALTUNG_TESTS)
    target_compile_definitions(FaltungPlugin PUBLIC JUCE_PLUGINHOST_VST3=1 JUCE_MODAL_LOOPS_PERMITTED=1)
endif()

if(NOT MSVC)
    target_compile_options(FaltungPlugin PUBLIC -ffunction-sections -fdata-sections PRIVATE $<$<CONFIG:Release>:-O2>)

    # Of JUCE, only the drawing and the work on samples have hot loops.
    list(FILTER juce_sources EXCLUDE REGEX "/juce_(graphics|audio_basics|audio_formats|audio_plugin_client|dsp)/")
    set_property(SOURCE ${juce_sources} APPEND PROPERTY COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
endif()

# With an outside libjpeg, JUCE looks in its own namespace for a type that Windows has already declared globally.
if(MINGW AND FALTUNG_JUCE_IS_SYSTEM)
    file(CONFIGURE OUTPUT JpegBoolean.h CONTENT "namespace juce::jpeglibNamespace { using boolean = unsigned char; }\n")
    set_property(SOURCE ${FALTUNG_JUCE_MODULES}/juce_graphics/juce_graphics.cpp
        APPEND PROPERTY COMPILE_OPTIONS -include ${CMAKE_CURRENT_BINARY_DIR}/JpegBoolean.h)
endif()

# Debian's JUCE forgets to pass the URI on.
if(FALTUNG_JUCE_IS_SYSTEM)
    target_compile_definitions(FaltungPlugin PUBLIC JucePlugin_LV2URI="${uri}")
endif()

# Our entry points stand in front of JUCE's.
if(NOT MSVC)
    target_compile_definitions(FaltungPlugin_VST3 PRIVATE GetPluginFactory=faltungJuceVst3Factory)
    target_sources(FaltungPlugin_VST3 PRIVATE Vst3/EntryPoint.cpp)
    set_source_files_properties(Vst3/EntryPoint.cpp PROPERTIES COMPILE_OPTIONS "${FALTUNG_WARNINGS};-Wno-non-virtual-dtor")
endif()

target_compile_definitions(FaltungPlugin_Standalone PRIVATE JUCE_USE_CUSTOM_PLUGIN_STANDALONE_APP=1)
target_sources(FaltungPlugin_Standalone PRIVATE Standalone/Application.cpp)
set_source_files_properties(Standalone/Application.cpp PROPERTIES COMPILE_OPTIONS "${FALTUNG_WARNINGS}")

if(LV2 IN_LIST formats)
    target_compile_definitions(FaltungPlugin_LV2 PRIVATE lv2_descriptor=faltungJuceLv2Descriptor)
    target_sources(FaltungPlugin_LV2 PRIVATE Lv2/EntryPoint.cpp)
    set_source_files_properties(Lv2/EntryPoint.cpp PROPERTIES COMPILE_OPTIONS "${FALTUNG_WARNINGS}")
    add_custom_command(TARGET FaltungPlugin_LV2 POST_BUILD VERBATIM
        COMMAND ${CMAKE_COMMAND} -DFILE=$<TARGET_FILE_DIR:FaltungPlugin_LV2>/dsp.ttl -P ${PROJECT_SOURCE_DIR}/cmake/NumberLv2Choices.cmake)
endif()

if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    target_link_options(FaltungPlugin INTERFACE LINKER:--gc-sections LINKER:--as-needed)

    # Only the entry points, so that nothing in it can clash with the host or with another plugin.
    foreach(format IN ITEMS VST3 LV2)
        target_link_options(FaltungPlugin_${format} PRIVATE LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/EntryPoints.map)
    endforeach()
endif()

set(extension_VST3 vst3)
set(extension_LV2 lv2)
set(extension_AU component)
set(extension_Standalone app)

# JUCE builds deep in its own folders.
foreach(format IN LISTS formats)
    set(target FaltungPlugin_${format})

    if(format STREQUAL "Standalone" AND NOT APPLE)
        set_target_properties(${target} PROPERTIES OUTPUT_NAME faltung-standalone RUNTIME_OUTPUT_DIRECTORY $<1:${PROJECT_BINARY_DIR}/bin>)
    else()
        set(bundle "$<TARGET_GENEX_EVAL:${target},$<TARGET_PROPERTY:${target},JUCE_PLUGIN_ARTEFACT_FILE>>")
        add_custom_command(TARGET ${target} POST_BUILD VERBATIM
            COMMAND ${CMAKE_COMMAND} -E copy_directory "${bundle}" ${PROJECT_BINARY_DIR}/plugins/Faltung.${extension_${format}})
    endif()
endforeach()
