# shellcheck shell=sh
# What examples/run, tests/run and the CI steps share. Source it from the top of the checkout.

# need [PACKAGE...]: on Debian, installs what is missing of these and of what any build needs.
# Elsewhere it can only name them.
need() {
    set -- gcc libc6-dev meson ninja-build "$@"
    if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
        echo "This needs what Debian calls: $*" >&2
        command -v meson >/dev/null && return
        echo "Install these with your system's package manager, then try again." >&2
        exit 2
    fi
    missing=
    for package; do
        dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' ||
            missing="$missing $package"
    done
    [ -n "$missing" ] || return 0
    as_root='env'
    if [ "$(id -u)" != 0 ]; then
        if ! command -v sudo >/dev/null; then
            echo "Run this as root, then try again: apt-get install$missing" >&2
            exit 2
        fi
        as_root='sudo env'
    fi
    echo "Installing$missing" >&2
    # One unreachable source fails the update, and need not matter to the installation.
    $as_root apt-get update -qq >&2 || true
    # shellcheck disable=SC2086 # one word a package
    $as_root DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends \
        $missing >&2
}

# quietly COMMAND...: shows its output only if it fails.
quietly() {
    output=$("$@" 2>&1) || {
        printf '%s\n' "$output" >&2
        return 1
    }
}

# configure DIRECTORY [MESON OPTION...]: sets a build up, or brings it up to date.
configure() {
    if [ -f "$1/build.ninja" ]; then
        quietly meson setup --reconfigure "$@"
    else
        quietly meson setup "$@"
    fi
}
