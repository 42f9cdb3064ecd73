# shellcheck shell=sh
# The start of every CI step, and the builds that more than one of them uses.
set -eu
cd "$(dirname "$0")/../.."
. .ci/common.sh

out=${CI_BUILD:-$PWD/build-ci}
mkdir -p "$out"

# lock NAME: waits until no other step is using that build, and keeps it until this one ends.
lock() {
    exec 9>"$out/$1.lock"
    flock 9
}

# Makes the static and the shared library in $out/gcc/lib.
build_libraries() {
    lock gcc
    [ -f "$out/gcc/build.ninja" ] || CC=gcc configure "$out/gcc" -Dwerror=true -Ddefault_library=both
    quietly meson compile -C "$out/gcc" fbs:static_library fbs:shared_library
}

configure_cortex_m4() {
    lock cortex-m4
    [ -f "$out/cortex-m4/build.ninja" ] || configure "$out/cortex-m4" -Dwerror=true \
        --cross-file tests/targets/cortex-m4.ini
}

# sources PATTERN: the project's files with such a name.
sources() {
    find .ci doc examples include lib tests -type f -name "$1" | sort
}
