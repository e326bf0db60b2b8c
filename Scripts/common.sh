# shellcheck shell=bash
# Sourced by the other scripts.

set -euo pipefail

root=$(cd -P "$(dirname "${BASH_SOURCE[0]}")/.." && pwd -P)
cores=$(nproc 2> /dev/null || getconf _NPROCESSORS_ONLN)

# With these, ccache serves one checkout from what another has compiled.
export CCACHE_BASEDIR=$root CCACHE_NOHASHDIR=1 CCACHE_SLOPPINESS=time_macros,include_file_mtime,include_file_ctime

# step NAME COMMAND...: runs the command, and prints its time by the clock and on the processor.
step() {
    local TIMEFORMAT="== $1: %0R s, with %0U s of user and %0S s of system CPU time"
    shift
    time "$@"
}

packages() {
    "$root/Scripts/packages" "$@"
}

debian_mirrors() {
    if [ -n "${DEBIAN_MIRROR:-}" ]; then
        echo "$DEBIAN_MIRROR"
    elif command -v apt-get > /dev/null; then
        # shellcheck disable=SC2016 # the field is apt's
        apt-get indextargets --no-release-info --format '$(REPO_URI)' 'Release: bookworm' | sort -u
    fi
}

sha256() {
    cmake -E sha256sum "$1" | cut -d ' ' -f 1
}

# configure FOLDER [OPTION...]: with Ninja, and with ccache if it is there, unless the folder was set up otherwise.
configure() {
    local folder=$1 first=()
    shift

    if [ ! -f "$folder/CMakeCache.txt" ]; then
        first=(-G Ninja)
        ! command -v ccache > /dev/null || first+=(-DCMAKE_CXX_COMPILER_LAUNCHER=ccache)
    fi

    cmake -S "$root" -B "$folder" ${first[@]+"${first[@]}"} "$@"
}

# The options for the Python module. Debian's modules are for its own interpreter, which need not be the first on the path.
python=/usr/bin/python3
[ "$(uname)" != Darwin ] || python=$root/build/venv/bin/python3
# shellcheck disable=SC2034 # other scripts use it
with_python=(-DFALTUNG_PYTHON_MODULE=ON -DPython_EXECUTABLE="$python")

# build FOLDER [TARGET...]
build() {
    local folder=$1
    shift
    cmake --build "$folder" --parallel "$cores" ${1+--target} "$@"
}

# build_libraries TOOLCHAIN command|plugin [ARCHITECTURE]: into build/libraries/TOOLCHAIN[-ARCHITECTURE].
build_libraries() {
    local prefix=$root/build/libraries/$1${3:+-$3}
    "$root/Scripts/fetch-sources"
    cmake -S "$root/cmake/Libraries" -B "$prefix/build" -G Ninja --no-warn-unused-cli -DSOURCES="$root/build/sources" \
        -DCMAKE_{C,CXX}_COMPILER_LAUNCHER="$(command -v ccache || true)" \
        -DCMAKE_TOOLCHAIN_FILE="$root/cmake/Toolchains/$1.cmake" -DCMAKE_INSTALL_PREFIX="$prefix" ${3:+-DCMAKE_OSX_ARCHITECTURES="$3"}
    PKG_CONFIG_LIBDIR=$prefix/lib/pkgconfig PKG_CONFIG_PATH='' build "$prefix/build" "$2"
}

# configure_static TOOLCHAIN [OPTION...]: build/TOOLCHAIN, on those libraries.
configure_static() {
    local name=$1
    shift
    configure "$root/build/$name" -DCMAKE_TOOLCHAIN_FILE="$root/cmake/Toolchains/$name.cmake" -DFALTUNG_INSTALL=OFF \
        -DFALTUNG_LIBRARIES="$root/build/libraries/$name" -DFALTUNG_WERROR="${FALTUNG_WERROR:-OFF}" "$@"
}

# Starts a Wine of our own, which downloads nothing and ends with the script. Its server and services are started here with
# their output going nowhere, or they would keep open the pipes of the first program that is run.
start_wine() {
    export WINEPREFIX=$root/build/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml=;winemenubuilder.exe,winedbg.exe=d' LC_ALL=C.UTF-8
    mkdir -p "$WINEPREFIX"
    trap 'wineserver -k || true' EXIT
    { wineserver -k || true; wineserver -w; wineserver -p; wineboot; } < /dev/null > "$root/build/wine.log" 2>&1
}
