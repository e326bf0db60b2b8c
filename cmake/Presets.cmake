# Compiles Resources/Presets in, by category and in the order in which they are offered.

set(text "")

function(faltung_add_presets category)
    foreach(preset IN LISTS ARGN)
        set(file ${PROJECT_SOURCE_DIR}/Resources/Presets/${preset}.json)
        set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
        file(READ ${file} json)
        string(APPEND text "{ \"${category}\", \"${preset}\", R\"json(${json})json\" },\n")
    endforeach()

    set(text "${text}" PARENT_SCOPE)
endfunction()

faltung_add_presets(Init init)
faltung_add_presets(Rooms booth studio drum-room echo-chamber stairwell)
faltung_add_presets(Halls recital-hall concert-hall vocal-hall church basilica arena)
faltung_add_presets(Plates vocal-plate snare-plate dark-plate)
faltung_add_presets(Springs amp-spring surf-spring dub-spring)
faltung_add_presets(Effects gated reverse-plate ducked-vocal)
faltung_add_presets(Dialogue living-room office bathroom corridor car)
faltung_add_presets("Noise rooms" room chamber hall plate cathedral ambience vocal warm air reverse)
faltung_add_presets(Smoothing soften muffle detail)

file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/BuiltInPresets.inc CONTENT "${text}" @ONLY)
