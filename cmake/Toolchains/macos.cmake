# Untested. The libraries are built for one architecture at a time, since they choose their sources by the processor.

set(CMAKE_OSX_DEPLOYMENT_TARGET 11.0 CACHE STRING "")
set(CMAKE_OSX_ARCHITECTURES arm64 x86_64 CACHE STRING "")
set(CMAKE_IGNORE_PREFIX_PATH /opt/homebrew /usr/local /opt/local)

if(NOT CMAKE_OSX_ARCHITECTURES MATCHES ";")
    set(CMAKE_SYSTEM_NAME Darwin)
    set(CMAKE_SYSTEM_PROCESSOR ${CMAKE_OSX_ARCHITECTURES})
endif()
