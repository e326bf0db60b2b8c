# Untested: this was written without GitHub's runners, macOS or MSVC to run it on.
name: Build

on: [push, pull_request]

jobs:
  linux:
    runs-on: ubuntu-latest
    container: debian:12
    steps:
      - uses: actions/checkout@v4
      - run: bash .ci/run

  # The macOS job builds the same sources as the other archives, and has no apt to fetch them.
  sources:
    runs-on: ubuntu-latest
    container: debian:12
    steps:
      - uses: actions/checkout@v4
      - run: Scripts/packages static && Scripts/fetch-sources
      - uses: actions/upload-artifact@v4
        with: { name: sources, path: build/downloads }

  macos:
    needs: sources
    runs-on: macos-15
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with: { name: sources, path: build/downloads }
      - run: Scripts/release macos
      - name: Tests
        run: |
          cmake --build build/macos --target engine-tests library-tests
          build/macos/Tests/engine-tests && build/macos/Tests/library-tests
      - name: auval, on the archive's AU
        run: |
          ditto -x -k build/release/*.zip unpacked
          mkdir -p ~/Library/Audio/Plug-Ins/Components
          cp -R unpacked/*/Faltung.component ~/Library/Audio/Plug-Ins/Components
          killall -9 AudioComponentRegistrar || true
          auval -strict -v aufx Fltg Falt
      - uses: actions/upload-artifact@v4
        with: { name: archives-macos, path: build/release/faltung-* }

  msvc:
    runs-on: windows-latest
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - run: >
          vcpkg install --triplet x64-windows-static-md
          libsndfile libogg highway soxr libebur128 libmysofa cli11 nlohmann-json fmt fast-float zlib catch2 pkgconf
      # With no build type, vcpkg would find its debug libraries.
      - run: >
          cmake -B build --toolchain "$VCPKG_INSTALLATION_ROOT/scripts/buildsystems/vcpkg.cmake" -DCMAKE_BUILD_TYPE=Release
          -DVCPKG_TARGET_TRIPLET=x64-windows-static-md -DVCPKG_HOST_TRIPLET=x64-windows-static-md -DPKG_CONFIG_ARGN=--static
      - run: cmake --build build --config Release --parallel
      - run: build/Tests/Release/engine-tests.exe

  archives:
    if: startsWith(github.ref, 'refs/tags/')
    runs-on: ubuntu-latest
    container: debian:12
    steps:
      - uses: actions/checkout@v4
      - run: Scripts/release
      - uses: actions/upload-artifact@v4
        with: { name: archives-linux-windows, path: build/release/faltung-* }

  # A draft, which a person publishes. It waits for the macOS archive, and goes on without it if that job fails.
  release:
    needs: [linux, macos, archives]
    if: ${{ !cancelled() && needs.linux.result == 'success' && needs.archives.result == 'success' }}
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with: { pattern: archives-*, merge-multiple: true }
      - run: gh release create "$GITHUB_REF_NAME" faltung-* --draft --title "Faltung $GITHUB_REF_NAME"
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
