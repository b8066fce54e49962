# shellcheck shell=bash
# Source this file to get a compiler for other targets:
#
#   use_targets thumbv6m-none-eabi           # finds or installs one
#   cross build --release --target thumbv6m-none-eabi
#
# It takes rustup's targets where they are there or can be added. Otherwise, or with
# INKSPEC_TOOLCHAIN=debian, Debian's packages build `core` from source, for bare metal only.

# Installs whichever of these Debian packages are missing.
apt_install() {
    local -a missing=() as_root=()
    local package
    for package in "$@"; do
        dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    ((EUID == 0)) || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "${missing[@]}"
}

# Sets INKSPEC_TOOLCHAIN to `rustup` or `debian`.
use_targets() {
    if [[ ${INKSPEC_TOOLCHAIN:-} != debian ]] && timeout 180 rustup --quiet target add "$@"; then
        INKSPEC_TOOLCHAIN=rustup
    else
        INKSPEC_TOOLCHAIN=debian
        apt_install rustc-web cargo-web rust-web-clippy rust-web-src lld-22
    fi
}

# Runs a cargo command with that compiler.
cross() {
    if [[ $INKSPEC_TOOLCHAIN == rustup ]]; then
        cargo "$@"
        return
    fi
    # Cargo looks for `cargo-clippy` in its home before the PATH, unless the PATH lists that home.
    PATH=/usr/bin:${CARGO_HOME:-$HOME/.cargo}/bin:$PATH RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 \
        CARGO_UNSTABLE_BUILD_STD=core \
        CARGO_TARGET_THUMBV6M_NONE_EABI_LINKER=ld.lld-22 \
        CARGO_TARGET_THUMBV7EM_NONE_EABIHF_LINKER=ld.lld-22 \
        CARGO_TARGET_RISCV32IMC_UNKNOWN_NONE_ELF_LINKER=ld.lld-22 \
        /usr/bin/cargo "$@"
}
