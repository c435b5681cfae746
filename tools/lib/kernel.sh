# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# Debian's kernels, unpacked and never installed, and modules built against them.
# The caller sets $checkout, and $scratch to a directory that it removes.

# shellcheck disable=SC2034 # for the callers
KERNEL_SERIES=(6.1 6.12) KBUILD_PACKAGES=(binutils gcc-12 libelf1 make xz-utils)
kernels=$(realpath -m "${PIPCHIP_KERNELS:-${checkout:?}/build/kernels}")

fail() {
    echo "${0##*/}: $1" >&2
    exit "${2:-1}"
}

# The packages that $1 depends on and whose names match $2.
dependencies() {
    LC_ALL=C apt-cache depends "$1" 2>/dev/null | sed -n 's/^ *Depends: //p' | grep -E "$2"
}

# Prints the image package, then what building modules takes.
kernel_packages() {
    local flavour=$1-amd64 headers
    [[ $1 == 6.1 ]] && flavour=amd64
    dependencies "linux-image-$flavour" "^linux-image-$1\." &&
        headers=$(dependencies "linux-headers-$flavour" '^linux-headers-') &&
        echo "$headers" && dependencies "$headers" '^linux-(headers|kbuild)-'
}

# Keeps the modules that a guest can use, uncompressed: emulation makes xz slow.
select_modules() {
    local from=$1 to=$2 folder
    mkdir -p "$to/kernel"
    cp "$from"/modules.{builtin,builtin.modinfo,order} "$to"
    for folder in drivers/{base,i2c,virtio} drivers/media/{cec/core,common,mc,rc,test-drivers,v4l2-core} \
        fs/{9p,fscache,netfs,overlayfs} net/9p lib; do
        if [[ -d $from/kernel/$folder ]]; then
            (cd "$from/kernel" && cp -r --parents "$folder" "$to/kernel")
        fi
    done
    rm -rf "$to"/kernel/drivers/media/rc/keymaps
    find "$to" -name '*.ko.xz' -exec unxz {} +
}

unpack_kernel() {
    local series=$1 new=$kernels/$1.new packages package release
    packages=$(kernel_packages "$series") ||
        fail "apt knows no Linux $series for amd64; use Debian 12 with its security suite, and run 'apt-get update'"
    [[ $series == 6.1 ]] && packages+=$'\nv4l2loopback-dkms'
    echo "${0##*/}: downloading Linux $series to $kernels" >&2

    rm -rf "$new"
    mkdir -p "$new/all" "$new/usr/lib"
    (cd "$new" && xargs apt-get -qq -o APT::Sandbox::User="$(id -un)" download <<<"$packages" >&2) ||
        fail "cannot download Linux $series; check the network and run 'apt-get update'"
    for package in "$new"/*.deb; do
        dpkg-deb --extract "$package" "$new/all"
        rm "$package"
    done

    release=$(head -n1 <<<"$packages")
    release=${release#linux-image-}
    echo "$release" >"$new/release"
    mv "$new/all/boot/vmlinuz-$release" "$new/vmlinuz"
    mv "$new/all/usr/src" "$new/usr"
    mv "$new"/all/usr/lib/linux-kbuild-* "$new/usr/lib"
    select_modules "$(dirname "$(find "$new/all" -name modules.builtin)")" "$new/modules"
    rm -rf "$new/all"
    # Debian's Makefile names /usr/src.
    echo "include \$(dir \$(lastword \$(MAKEFILE_LIST)))../linux-headers-${release%-amd64}-common/Makefile" \
        >"$new/usr/src/linux-headers-$release/Makefile"
    mv "$new" "$kernels/$series"
}

# Sets $kernel to the directory of series $1 and $release to its `uname -r`.
use_kernel() {
    kernel=$kernels/$1
    if [[ ! -d $kernel ]]; then
        mkdir -p "$kernels"
        {
            flock 9
            [[ -d $kernel ]] || unpack_kernel "$1"
        } 9>"$kernels/lock"
    fi
    release=$(<"$kernel/release")
}

# Kbuild takes no space, colon or shell character in a path.
suits_kbuild() {
    [[ $1 != *[^[:alnum:]/._+-]* ]]
}

# kbuild DIRECTORY [MAKE ARGUMENT...] builds the modules in DIRECTORY against $kernel.
kbuild() {
    local directory=$1 work=$1 usr=$kernel/usr
    shift
    if ! suits_kbuild "$usr"; then
        usr=${scratch:?}/usr-$release
        [[ -d $usr ]] || cp -a "$kernel/usr" "$usr"
    fi
    if ! suits_kbuild "$work"; then
        work=$(mktemp -d -p "$scratch")
        cp -a "$directory/." "$work"
    fi
    MAKEFLAGS='' make -s -j"$(nproc)" -C "$usr/src/linux-headers-$release" M="$work" \
        CONFIG_DEBUG_INFO= CONFIG_DEBUG_INFO_BTF_MODULES= "$@" modules >&2 || return
    [[ $work == "$directory" ]] || cp -a "$work/." "$directory"
}

# To be run in the checkout.
module_sources() {
    find Kbuild driver tests/vm/module -name Kbuild -o -name '*.[ch]' ! -name '*.mod.c'
}

# Copies the modules' sources to $1, touching only the files that differ.
stage_drivers() {
    local file
    while IFS= read -r file; do
        cmp -s "$checkout/$file" "$1/$file" || install -Dm644 "$checkout/$file" "$1/$file"
    done < <(cd "$checkout" && module_sources)
}
