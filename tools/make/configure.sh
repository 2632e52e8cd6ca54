#!/bin/bash
# Finds the libraries and records the flags in the folder $1, one file for each kind. A file is
# rewritten only when its text changes, so that make rebuilds exactly when the flags do.
# Reads CC, CPPFLAGS, CFLAGS, LDFLAGS and the variables that docs/install.md lists.
set -euo pipefail
: "${CC:?}" "${CPPFLAGS?}" "${CFLAGS?}" "${LDFLAGS?}"
config=$1
mkdir -p "$config"
log=$config/log
found_cflags='' found_libs='' missing_names='' missing_packages='' missing_roots=''

fail() {
    printf 'scriplus: %s\n' "$1" >&2
    shift
    printf '  %s\n' "$@" "The compiler's messages are in $log." >&2
    exit 1
}

record() {
    [[ -f $config/$1 && $(<"$config/$1") == "$2" ]] || printf '%s\n' "$2" >"$config/$1"
}

# builds HEAD BODY [CFLAGS [LIBS]]: whether a program links, given the libraries found so far.
builds() {
    printf '%s\nint main(void) { %s; return 0; }\n' "$1" "$2" >"$config/probe.c"
    local command="$CC $CPPFLAGS ${3-} $found_cflags $CFLAGS -w $config/probe.c -o $config/probe"
    command+=" $LDFLAGS ${4-} $found_libs -lm"
    echo "$command" >>"$log"
    sh -c "$command" >>"$log" 2>&1
}

# root_of HEADER NAME...: the folder that a module or the user gives for a library, if any.
root_of() {
    local header=$1 name variable
    shift
    for name; do
        for variable in "${name}_ROOT" "${name}_DIR" "${name}_HOME" "EBROOT$name"; do
            if [[ -n ${!variable-} && -f ${!variable}/include/$header ]]; then
                echo "${!variable}"
                return
            elif [[ -n ${!variable-} && $variable == *_ROOT ]]; then
                fail "$variable is ${!variable}, which has no include/$header." \
                    "Give the folder that holds the library's include/ and lib/."
            fi
        done
    done
}

# candidates NAME ROOT LIBS PACKAGE...: lines of "cflags|libs" to try. What the user names is the
# only candidate, so that a mistake there is not hidden by the system's copy.
candidates() {
    local name=$1 root=$2 libs=$3 cflags_variable=$1_CFLAGS libs_variable=$1_LIBS folder package
    shift 3
    if [[ -n ${!cflags_variable-}${!libs_variable-} ]]; then
        echo "${!cflags_variable-}|${!libs_variable-$libs}"
    elif [[ -n $root ]]; then
        for folder in "$root/lib" "$root/lib64"; do
            [[ ! -d $folder ]] || libs="-L$folder -Wl,-rpath,$folder $libs"
        done
        echo "-I$root/include|$libs"
    else
        # A compiler wrapper, or CPATH and LIBRARY_PATH, may supply it already.
        [[ $name != MPI ]] || echo "|"
        echo "|$libs"
        if [[ $name == MPI ]] && mpicc --showme:version >/dev/null 2>&1; then
            echo "$(mpicc --showme:compile)|$(mpicc --showme:link)"
        fi
        for package; do
            if ${PKG_CONFIG:-pkg-config} --exists "$package" 2>/dev/null; then
                echo "$(${PKG_CONFIG:-pkg-config} --cflags "$package")|$(
                    ${PKG_CONFIG:-pkg-config} --libs "$package")"
            fi
        done
    fi
}

# first_that_builds HEAD BODY CANDIDATES: leaves the winner in cflags and libs.
first_that_builds() {
    while IFS='|' read -r cflags libs; do
        if builds "$1" "$2" "$cflags" "$libs"; then
            found_cflags="$found_cflags $cflags" found_libs="$libs $found_libs"
            return 0
        fi
    done <<<"$3"
    return 1
}

# missing NAME DEBIAN_PACKAGE VARIABLE: they are gathered, so that one message names them all.
missing() {
    missing_names+=", $1" missing_packages+=" $2" missing_roots+=" $3_ROOT=/path"
}

report_missing() {
    [[ -n $missing_names ]] || return 0
    local advice=("On Debian or Ubuntu run 'make deps', or install:$missing_packages"
        "Without root, build in the conda environment of environment.yml."
        "On a cluster load the module, or name the folder: export$missing_roots")
    [[ $missing_names != *muparser ]] ||
        advice+=("MUPARSER_ROOT=none does without muparser, and so without formulas.")
    fail "cannot find ${missing_names#, }." "${advice[@]}"
}

# at_least NAME VERSION HEADER CONDITION: the condition is for the preprocessor.
at_least() {
    builds "#include <$3>"$'\n'"#if !($4)"$'\n#error\n#endif' '' -fopenmp ||
        fail "the $1 found is too old: scriplus needs version $2 or later." \
            "On a cluster load a newer module; docs/install.md says how to name a library's folder."
}

check_versions() {
    at_least OpenMP 4.5 omp.h '_OPENMP >= 201511'
    at_least MPI 3 mpi.h 'MPI_VERSION >= 3'
    at_least HDF5 1.10.2 hdf5.h 'H5_VERSION_GE(1, 10, 2)'
    at_least zlib 1.2.9 zlib.h 'ZLIB_VERNUM >= 0x1290'
    at_least GSL 2.5 gsl/gsl_version.h '100 * GSL_MAJOR_VERSION + GSL_MINOR_VERSION >= 205'
}

check_compiler() {
    builds '' '' || fail "the C compiler '$CC' cannot build a program with these flags." \
        "On Debian or Ubuntu run 'make deps'; elsewhere set CC to gcc or clang." \
        "Without root, build in the conda environment of environment.yml."
    builds $'#if __FINITE_MATH_ONLY__\n#error\n#endif' '' ||
        fail "CFLAGS has -ffast-math, -Ofast or -ffinite-math-only." \
            "Take it out: it removes the NaN checks that tell a failed run from a good one."
    builds '#include <omp.h>' 'omp_get_max_threads()' -fopenmp ||
        fail "the C compiler '$CC' has no OpenMP." "For clang on Debian, install libomp-dev."
}

# Formulas need it, and nothing else does. MUPARSER_ROOT=none does without.
find_muparser() {
    local root choices
    record muparser-libs ''
    [[ ${MUPARSER_ROOT-} != none ]] || return 0
    root=$(root_of muParserDLL.h MUPARSER)
    choices=$(candidates MUPARSER "$root" -lmuparser muparser)
    if first_that_builds '#include <muParserDLL.h>' 'mupCreate(0)' "$choices"; then
        found_cflags="$found_cflags -DSP_HAVE_MUPARSER"
        record muparser-libs "$libs"
    elif [[ -n $root${MUPARSER_CFLAGS-}${MUPARSER_LIBS-}${MUPARSER_REQUIRED-} ]]; then
        missing muparser libmuparser-dev MUPARSER
    else
        echo "scriplus: muparser was not found, so initial data can be tables but not formulas." >&2
        echo "  To have them, install libmuparser-dev or give MUPARSER_ROOT=/path." >&2
        lacks_muparser=yes
    fi
}

find_hdf5() {
    local root choices parallel=hdf5-openmpi
    root=$(root_of hdf5.h HDF5)
    # An HDF5 for another MPI would link, and then crash.
    ! builds $'#include <mpi.h>\n#ifndef MPICH_VERSION\n#error\n#endif' '' || parallel=hdf5-mpich
    choices=$(candidates HDF5 "$root" -lhdf5 "$parallel" hdf5 hdf5-serial)
    if first_that_builds $'#include <hdf5.h>\n#ifndef H5_HAVE_PARALLEL\n#error\n#endif' \
        'H5Pset_fapl_mpio(0, MPI_COMM_WORLD, MPI_INFO_NULL)' "$choices"; then
        return
    elif first_that_builds $'#include <hdf5.h>\n#ifdef H5_HAVE_PARALLEL\n#error\n#endif' \
        'H5open()' "$choices"; then
        fail "the HDF5 found${root:+ in $root} is serial; scriplus needs parallel HDF5." \
            "On Debian or Ubuntu run 'make deps' (package libhdf5-openmpi-dev)." \
            "With conda install 'hdf5=*=mpi_openmpi_*', as environment.yml does." \
            "On a cluster load the HDF5 module built with your MPI, or: export HDF5_ROOT=/path"
    fi
    missing "parallel HDF5" libhdf5-openmpi-dev HDF5
}

find_libraries() {
    local root choices
    root=$(root_of mpi.h MPI OPENMPI)
    choices=$(candidates MPI "$root" -lmpi ompi-c mpich)
    if first_that_builds '#include <mpi.h>' 'MPI_Init(0, 0)' "$choices"; then
        find_hdf5
    else
        missing "MPI with its parallel HDF5" "libopenmpi-dev libhdf5-openmpi-dev" MPI
    fi

    root=$(root_of zlib.h ZLIB)
    choices=$(candidates ZLIB "$root" -lz zlib)
    first_that_builds '#include <zlib.h>' 'zlibVersion()' "$choices" || missing zlib zlib1g-dev ZLIB

    root=$(root_of yaml.h YAML LIBYAML)
    choices=$(candidates YAML "$root" -lyaml yaml-0.1)
    first_that_builds '#include <yaml.h>' 'yaml_get_version_string()' "$choices" ||
        missing libyaml libyaml-dev YAML

    root=$(root_of gsl/gsl_errno.h GSL)
    choices=$(candidates GSL "$root" '-lgsl -lgslcblas' gsl)
    first_that_builds '#include <gsl/gsl_errno.h>' 'gsl_strerror(0)' "$choices" ||
        missing GSL libgsl-dev GSL
    record gsl-libs "$libs"

    find_muparser
    report_missing
}

settings=$(
    env | grep -E '^((MPI|OPENMPI|HDF5|ZLIB|GSL|YAML|LIBYAML|MUPARSER)_|EBROOT|PKG_CONFIG|OMPI_CC=)' |
        sort || true
    printf '%s\n' "$CC" "$CPPFLAGS" "$CFLAGS" "$LDFLAGS" "$PATH" "${CPATH-}" "${LIBRARY_PATH-}"
)
[[ $config/settings -nt $0 && $(<"$config/settings") == "$settings" ]] && exit 0

rm -f "$config/settings" "$log"
check_compiler
find_libraries
check_versions
# As system headers, the libraries' own warnings stay out of ours.
record includes "${found_cflags// -I/ -isystem }"
record libs "$found_libs"
record target "$($CC -dumpmachine)"
record compiler "$CC $CPPFLAGS $CFLAGS"
record linker "$LDFLAGS"
# Without this record the next make looks again, and finds a library that was installed meanwhile.
[[ -n ${lacks_muparser-} ]] || record settings "$settings"
