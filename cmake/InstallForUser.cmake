# Copies the bundles in PLUGINS to where this user's hosts look. It needs no administrator.

if(CMAKE_HOST_APPLE)
    set(base "$ENV{HOME}/Library/Audio/Plug-Ins")
    set(vst3 "${base}/VST3")
    set(lv2 "${base}/LV2")
    set(component "${base}/Components")
elseif(CMAKE_HOST_WIN32)
    set(vst3 "$ENV{LOCALAPPDATA}/Programs/Common/VST3")
    set(lv2 "$ENV{APPDATA}/LV2")
else()
    set(vst3 "$ENV{HOME}/.vst3")
    set(lv2 "$ENV{HOME}/.lv2")
endif()

foreach(format IN ITEMS vst3 lv2 component)
    if(EXISTS "${PLUGINS}/Faltung.${format}")
        # Removed first, since writing into a binary that a host has loaded would crash the host.
        file(REMOVE_RECURSE "${${format}}/Faltung.${format}")
        file(COPY "${PLUGINS}/Faltung.${format}" DESTINATION "${${format}}")
        message(STATUS "Installed ${${format}}/Faltung.${format}")
    endif()
endforeach()
