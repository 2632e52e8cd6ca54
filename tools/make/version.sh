#!/bin/sh
# Prints the release and the commit, as in 0.1.0+g1a2b3c4 or 0.1.0+g1a2b3c4.dirty.
set -eu
release=$(sed -n 's/^#define SP_VERSION "\(.*\)"/\1/p' include/scriplus/scriplus.h)
if [ -e .git ] && commit=$(git describe --always --exclude '*' --dirty=.dirty 2>/dev/null); then
    echo "$release+g$commit"
elif [ -f .archive-version ]; then
    cat .archive-version
else
    echo "$release"
fi
