# Compiles Resources/Presets in, in the order in which they are offered.

set(text "")

foreach(preset IN ITEMS room chamber hall plate cathedral ambience vocal warm air reverse soften muffle detail)
    set(file ${PROJECT_SOURCE_DIR}/Resources/Presets/${preset}.json)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
    file(READ ${file} json)
    string(APPEND text "{ \"${preset}\", R\"json(${json})json\" },\n")
endforeach()

file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/BuiltInPresets.inc CONTENT "${text}" @ONLY)
