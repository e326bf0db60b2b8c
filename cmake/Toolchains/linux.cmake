# The Linux archive carries its own C++ runtime, so that it needs only glibc. A part of that runtime which we do not use
# would ask for glibc 2.36, unless the linker drops it.

foreach(kind IN ITEMS EXE MODULE SHARED)
    set(CMAKE_${kind}_LINKER_FLAGS_INIT "-static-libstdc++ -static-libgcc -Wl,--gc-sections")
endforeach()
