#!/bin/bash
# install.sh install|uninstall, with BUILD, PREFIX and DESTDIR in the environment.
set -euo pipefail
shopt -s nullglob
umask 022
: "${BUILD:?}" "${PREFIX?}" "${DESTDIR?}"

# Not every shell expands the tilde of PREFIX=~/local.
prefix=${PREFIX/#\~/$HOME}
[[ -z $prefix || $prefix == /* ]] || prefix=$PWD/$prefix
root=$DESTDIR$prefix

# Calls `$1 MODE SOURCE TARGET` for everything that is installed.
each_file() {
    local file
    "$1" 755 "$BUILD/scriplus" bin/scriplus
    "$1" 644 "$BUILD/libscriplus.a" lib/libscriplus.a
    "$1" 644 <(pkg_config_file) lib/pkgconfig/scriplus.pc
    "$1" 644 docs/scriplus.1 share/man/man1/scriplus.1
    "$1" 644 tools/completion.bash share/bash-completion/completions/scriplus
    for file in include/scriplus/*.h; do
        "$1" 644 "$file" "$file"
    done
    for file in tools/pyproject.toml tools/scriplus/{,plots/}*.{py,typed,css,js}; do
        "$1" 644 "$file" "share/scriplus/python/${file#tools/}"
    done
    for file in jobs/* campaigns/{,*/}*.yaml docs/*.{md,png,c,py,ipynb} LICENSE CITATION.cff; do
        "$1" 644 "$file" "share/scriplus/$file"
    done
}

# The library is static, and its public functions need neither MPI nor HDF5.
pkg_config_file() {
    cat <<END
prefix=${prefix// /\\ }
libdir=\${prefix}/lib
includedir=\${prefix}/include

Name: scriplus
Description: The Einstein-scalar system on hyperboloidal slices
Version: $(tools/make/version.sh | cut -d+ -f1)
Cflags: -I\${includedir}
Libs: -L\${libdir} -lscriplus $(cat "$BUILD"/config/{gsl,muparser}-libs 2>/dev/null | xargs) -fopenmp -lm
END
}

copy() {
    mkdir -p "$root/${3%/*}" && install -m "$1" "$2" "$root/$3" && return
    echo "scriplus: cannot install in $root. Without root: make install PREFIX=\$HOME/.local" >&2
    exit 1
}

remove() {
    rm -f "$root/$3"
}

if [[ $1 == install ]]; then
    each_file copy
    echo "Installed $root/bin/scriplus"
else
    each_file remove
    rm -rf "$root"/share/scriplus/python/scriplus/{,plots/}__pycache__
    # Results that someone saved beside the example campaigns stay.
    for folder in "$root"/{share,include}/scriplus; do
        [[ ! -d $folder ]] || find "$folder" -depth -type d -empty -delete
    done
    echo "Removed scriplus from $root"
fi
