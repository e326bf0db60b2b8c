# The macOS and Windows jobs are untested: they were written without either system to run them on.
name: Build

on: [push, pull_request]

jobs:
  linux:
    runs-on: ubuntu-latest
    container: debian:12
    steps:
      - uses: actions/checkout@v4
      - run: bash .ci/run

  macos:
    runs-on: macos-latest
    steps:
      - uses: actions/checkout@v4
      - run: Scripts/packages cli test
      - run: cmake -B build -G Ninja && cmake --build build
      - run: build/Tests/engine-tests && build/Tests/library-tests
      - name: auval
        run: |
          cmake --build build --target install-user
          killall -9 AudioComponentRegistrar || true
          auval -strict -v aufx Fltg Falt

  windows:
    runs-on: windows-latest
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - run: >
          vcpkg install --triplet x64-windows-static-md
          libsndfile libogg highway soxr cli11 nlohmann-json fmt fast-float zlib catch2 pkgconf
      - run: >
          cmake -B build --toolchain "$VCPKG_INSTALLATION_ROOT/scripts/buildsystems/vcpkg.cmake"
          -DVCPKG_TARGET_TRIPLET=x64-windows-static-md -DVCPKG_HOST_TRIPLET=x64-windows-static-md -DPKG_CONFIG_ARGN=--static
      - run: cmake --build build --config Release --parallel
      - run: build/Tests/Release/engine-tests.exe
