# JUCE 7 gives a choice the range 0 to N-1, but its scale points values from 0 to 1, so a host's own menu picks the wrong
# one. This numbers the points in FILE by their places.

file(READ ${FILE} rest)
set(done "")
set(place 0)

while(rest MATCHES "lv2:scalePoint|rdf:value [^ ]+")
    set(found "${CMAKE_MATCH_0}")
    string(FIND "${rest}" "${found}" start)
    string(LENGTH "${found}" length)
    string(SUBSTRING "${rest}" 0 ${start} before)
    math(EXPR end "${start} + ${length}")
    string(SUBSTRING "${rest}" ${end} -1 rest)

    if(found STREQUAL "lv2:scalePoint")
        set(place 0)
    else()
        set(found "rdf:value ${place}")
        math(EXPR place "${place} + 1")
    endif()

    string(APPEND done "${before}${found}")
endwhile()

file(WRITE ${FILE} "${done}${rest}")
