# What `cmake --install` and `cpack` put where.

include(CMakePackageConfigHelpers)

set(generated ${PROJECT_BINARY_DIR}/generated)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/Faltung)
set(documents ${CMAKE_INSTALL_DATAROOTDIR}/doc/faltung)

if(TARGET hwy::hwy)
    set(FALTUNG_FIND_HIGHWAY "find_dependency(hwy CONFIG)")
endif()

configure_package_config_file(cmake/FaltungConfig.cmake.in ${generated}/FaltungConfig.cmake INSTALL_DESTINATION ${package_folder})

# A program written against one release works with every later one.
write_basic_package_version_file(${generated}/FaltungConfigVersion.cmake COMPATIBILITY AnyNewerVersion)

install(TARGETS faltung_engine EXPORT FaltungTargets)
install(EXPORT FaltungTargets NAMESPACE Faltung:: DESTINATION ${package_folder})
install(FILES ${generated}/FaltungConfig.cmake ${generated}/FaltungConfigVersion.cmake DESTINATION ${package_folder})
install(DIRECTORY Source/Engine/faltung TYPE INCLUDE)
install(FILES README.md DESTINATION ${documents})
install(FILES LICENSE DESTINATION ${documents} RENAME copyright)
install(DIRECTORY docs DESTINATION ${documents})

if(FALTUNG_CLI)
    install(TARGETS faltung)
    install(FILES ${generated}/faltung.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
    install(FILES ${generated}/faltung.bash DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/bash-completion/completions RENAME faltung)
endif()

if(FALTUNG_PLUGIN)
    add_custom_target(install-user
        COMMAND ${CMAKE_COMMAND} -DPLUGINS=${PROJECT_BINARY_DIR}/plugins -P ${PROJECT_SOURCE_DIR}/cmake/InstallForUser.cmake)
    add_dependencies(install-user FaltungPlugin_All)
endif()

if(FALTUNG_PLUGIN AND CMAKE_SYSTEM_NAME STREQUAL "Linux")
    # Hosts look in lib, whatever the system calls its folder of libraries. As targets, the binaries can be stripped.
    set(bundles ${PROJECT_BINARY_DIR}/plugins)
    install(TARGETS FaltungPlugin_VST3 DESTINATION lib/vst3/Faltung.vst3/Contents/${CMAKE_SYSTEM_PROCESSOR}-linux)
    install(TARGETS FaltungPlugin_LV2 DESTINATION lib/lv2/Faltung.lv2)
    install(DIRECTORY ${bundles}/Faltung.vst3 DESTINATION lib/vst3 PATTERN *.so EXCLUDE)
    install(DIRECTORY ${bundles}/Faltung.lv2 DESTINATION lib/lv2 PATTERN *.so EXCLUDE)
    install(TARGETS FaltungPlugin_Standalone)
    install(FILES /usr/share/doc/fonts-inter/copyright DESTINATION ${documents} RENAME copyright.Inter OPTIONAL)
    install(FILES Resources/faltung.desktop DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/applications)
    install(FILES Resources/faltung.svg DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/icons/hicolor/scalable/apps)

    # JUCE loads these as it runs, so no tool can find them.
    set(CPACK_DEBIAN_PACKAGE_DEPENDS "libx11-6, libxext6")
    set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libxcursor1, libxinerama1, libxrandr2")
endif()

set(CPACK_PACKAGE_NAME faltung)
set(CPACK_PACKAGE_CONTACT "The Faltung project <packages@faltung.invalid>" CACHE STRING "The package's maintainer")
set(CPACK_PACKAGE_DESCRIPTION "A command for files and batches, a plugin (VST3, LV2 and standalone),\nand a C++ library. Building against the library needs libhwy-dev.")
set(CPACK_STRIP_FILES TRUE)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION sound)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "ffmpeg, libhwy-dev")
include(CPack)
