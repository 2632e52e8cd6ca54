#!/bin/sh
# Prints a Python that has the named modules. Debian's modules belong to Debian's Python, which
# need not be the first on PATH.
for python in python3 /usr/bin/python3; do
    if "$python" -c 'import sys, importlib.util as u
sys.exit(not all(map(u.find_spec, sys.argv[1:])))' "$@" 2>/dev/null; then
        command -v "$python"
        exit
    fi
done
echo "scriplus: found no python3 with the modules $*; run 'make deps', or set PYTHON." >&2
echo python3
