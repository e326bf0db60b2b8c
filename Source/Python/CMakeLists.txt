# The package is put together in build/python, which is a folder for PYTHONPATH.

find_package(Python 3.9 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 CONFIG REQUIRED)
set(package ${PROJECT_BINARY_DIR}/python/faltung)

pybind11_add_module(faltung_python_core NO_EXTRAS Calls.cpp Module.cpp Request.cpp)
set_target_properties(faltung_python_core PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY $<1:${package}>)
target_compile_definitions(faltung_python_core PRIVATE FALTUNG_VERSION="${PROJECT_VERSION}")
target_compile_options(faltung_python_core PRIVATE ${FALTUNG_WARNINGS})
faltung_unite_folders(faltung_python_core)
target_link_libraries(faltung_python_core PRIVATE faltung_batch)

# A process may have another libsndfile, from soundfile, whose symbols must not meet ours.
target_link_options(faltung_python_core PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs,ALL>)

file(GLOB sources CONFIGURE_DEPENDS faltung/*.py faltung/*.pyi faltung/py.typed)

add_custom_command(OUTPUT ${package}/_audio.pyi
    COMMAND ${CMAKE_COMMAND} -E copy ${sources} ${package}
    COMMAND ${Python_EXECUTABLE} -B ${CMAKE_CURRENT_SOURCE_DIR}/make_stubs.py ${package}
    DEPENDS ${sources} make_stubs.py faltung_python_core)
add_custom_target(faltung_python ALL DEPENDS ${package}/_audio.pyi)

install(DIRECTORY ${package} DESTINATION . COMPONENT python EXCLUDE_FROM_ALL PATTERN __pycache__ EXCLUDE)
