file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(faltung-bench EXCLUDE_FROM_ALL ${sources})
faltung_unite_folders(faltung-bench)
target_link_libraries(faltung-bench PRIVATE faltung_test_signals faltung_plugin_core)

# Each peer takes part if it is installed.
pkg_check_modules(fftw QUIET IMPORTED_TARGET fftw3f)
find_library(FALTUNG_ZITA zita-convolver)

if(fftw_FOUND)
    target_link_libraries(faltung-bench PRIVATE PkgConfig::fftw)
    target_compile_definitions(faltung-bench PRIVATE FALTUNG_HAS_FFTW)
endif()

if(fftw_FOUND AND FALTUNG_ZITA)
    target_link_libraries(faltung-bench PRIVATE ${FALTUNG_ZITA})
    target_compile_definitions(faltung-bench PRIVATE FALTUNG_HAS_ZITA)
endif()

if(FALTUNG_PLUGIN)
    # juce_dsp is compiled here alone, at its best: with FFTW if that is there.
    target_sources(faltung-bench PRIVATE ${FALTUNG_JUCE_MODULES}/juce_dsp/juce_dsp.$<IF:$<PLATFORM_ID:Darwin>,mm,cpp>)
    target_link_libraries(faltung-bench PRIVATE faltung_juce "$<$<PLATFORM_ID:Darwin>:-framework Accelerate>")
    target_compile_definitions(faltung-bench PRIVATE FALTUNG_HAS_JUCE JUCE_MODULE_AVAILABLE_juce_dsp=1 $<$<BOOL:${fftw_FOUND}>:JUCE_DSP_USE_STATIC_FFTW=1>)
endif()
