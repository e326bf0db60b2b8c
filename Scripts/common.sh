# shellcheck shell=bash
# Sourced by the other scripts.

set -euo pipefail

root=$(cd -P "$(dirname "${BASH_SOURCE[0]}")/.." && pwd -P)
cores=$(nproc 2> /dev/null || getconf _NPROCESSORS_ONLN)

packages() {
    "$root/Scripts/packages" "$@"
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

# build FOLDER [TARGET...]
build() {
    local folder=$1
    shift
    cmake --build "$folder" --parallel "$cores" ${1+--target} "$@"
}
