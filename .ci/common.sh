# shellcheck shell=bash
# Sourced by the scripts of this folder, which then run from the checkout's root.
set -euo pipefail
cd "$(dirname "$0")/.."

# Bytecode is made only for the modules that are imported, and only once.
export PIP_COMPILE=0
unset PYTHONDONTWRITEBYTECODE PYTHONPATH

# Installs those of the named Debian packages that are missing. Elsewhere, install them first.
install_packages() {
    command -v apt-get >/dev/null || return 0
    local package missing=() as_root
    for package; do
        dpkg -s "$package" 2>/dev/null | grep -q '^Status: .* installed' || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    as_root=$([ "$(id -u)" = 0 ] || echo sudo)
    $as_root apt-get update -qq
    $as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# Compiles through ccache, with paths relative to this folder, so that copies of it share objects.
cache_objects() {
    install_packages ccache
    export CMAKE_C_COMPILER_LAUNCHER=ccache CMAKE_CXX_COMPILER_LAUNCHER=ccache
    export CCACHE_BASEDIR=$PWD CCACHE_NOHASHDIR=1
}

# Installs the build tools and the named packages in an environment that lasts between runs.
tools=$PWD/build/tools/bin
install_tools() {
    [ -x "$tools/pip" ] || python3 -m venv build/tools
    "$tools/pip" install --quiet scikit-build-core pybind11 cython cmake ninja "$@"
}

install_zig() {
    install_tools ziglang==0.17.0
}
