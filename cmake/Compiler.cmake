# How our code is compiled.

if(PROJECT_IS_TOP_LEVEL)
    if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
        set(CMAKE_BUILD_TYPE Release CACHE STRING "Debug, Release or RelWithDebInfo" FORCE)
    endif()

    set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
    set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "$<1:${PROJECT_BINARY_DIR}/bin>")
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)

if(MSVC)
    add_compile_options(/utf-8 /bigobj)

    # Without the last, std::mutex crashes in a host that has loaded an older msvcp140.dll.
    add_compile_definitions(_CRT_SECURE_NO_WARNINGS _CRT_NONSTDC_NO_WARNINGS _DISABLE_CONSTEXPR_MUTEX_CONSTRUCTOR)
else()
    # A multiply-add is fused only where the code says so. Otherwise rounding would depend on the optimizer.
    add_compile_options(-ffp-contract=off "-ffile-prefix-map=${PROJECT_SOURCE_DIR}/=")
endif()

if(WIN32)
    add_compile_definitions(NOMINMAX= _WIN32_WINNT=0x0A00)
endif()

if(MINGW)
    add_compile_options($<$<COMPILE_LANGUAGE:CXX>:-Wa,-mbig-obj>)
endif()

if(FALTUNG_SANITIZE)
    add_compile_options(-fsanitize=${FALTUNG_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
    add_link_options(-fsanitize=${FALTUNG_SANITIZE})
    add_compile_definitions(FALTUNG_SANITIZED _GLIBCXX_ASSERTIONS)
endif()

if(FALTUNG_FUZZ)
    add_compile_options(-fsanitize=fuzzer-no-link)
endif()

if(MSVC)
    set(FALTUNG_WARNINGS /W4 $<$<BOOL:${FALTUNG_WERROR}>:/WX>)
else()
    # Aggregates are meant to be given only their first members.
    set(FALTUNG_WARNINGS
        -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wsign-conversion -Wdouble-promotion -Wold-style-cast
        -Wnon-virtual-dtor -Woverloaded-virtual -Wcast-qual -Wimplicit-fallthrough -Wno-missing-field-initializers
        $<$<BOOL:${FALTUNG_WERROR}>:-Werror>)
endif()

# GCC 12 sees overlapping copies in std::string that are not there (its bug 105329).
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION MATCHES "^12")
    add_compile_options($<$<COMPILE_LANGUAGE:CXX>:-Wno-restrict>)
endif()

# Most of a file's compile time goes into the standard library's and fmt's templates, which the next file needs too. So
# the files of one folder are compiled as one unit, which is two to three times as quick. A file stays apart if it has
# options of its own, or includes itself (Highway's vector code), or a header whose macros would reach the others.
function(faltung_unite_folders target)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ${FALTUNG_UNITY_BUILD} UNITY_BUILD_MODE GROUP)
    get_target_property(sources ${target} SOURCES)
    list(FILTER sources INCLUDE REGEX "[.]cpp$")

    foreach(source IN LISTS sources)
        file(STRINGS ${source} stays_apart REGEX "#include <(hwy/foreach_target|X11/|windows)")
        cmake_path(ABSOLUTE_PATH source OUTPUT_VARIABLE folder)
        cmake_path(GET folder PARENT_PATH folder)
        cmake_path(GET folder FILENAME folder)

        if(NOT stays_apart)
            set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder})
        endif()
    endforeach()

    # GCC takes a file that is included for a header, where a member from an unnamed namespace would be a mistake.
    target_compile_options(${target} PRIVATE $<$<COMPILE_LANG_AND_ID:CXX,GNU>:-Wno-subobject-linkage>)
endfunction()

# A static library of all that is in these folders of Source/. Of NamePosix.cpp and NameWindows.cpp it takes one.
function(faltung_add_library name)
    cmake_parse_arguments(ARG "" "" "FOLDERS;EXCLUDE" ${ARGN})
    list(TRANSFORM ARG_FOLDERS APPEND "/*.cpp")
    file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${ARG_FOLDERS})
    list(REMOVE_ITEM sources "" ${ARG_EXCLUDE})

    if(WIN32)
        list(FILTER sources EXCLUDE REGEX "Posix[.]cpp$")
    else()
        list(FILTER sources EXCLUDE REGEX "Windows[.]cpp$")
    endif()

    add_library(${name} STATIC ${sources})
    target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/Source)
    target_compile_options(${name} PRIVATE ${FALTUNG_WARNINGS})
    faltung_unite_folders(${name})
endfunction()
