#!/bin/bash
# Writes the source archive into the folder $1.
set -euo pipefail
version=$(tools/make/version.sh)
name=scriplus-${version%%+*}
mkdir -p "$1"
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT

# An archive has no git, so it carries its version and the list of its files.
mkdir "$stage/$name"
echo "$version" >"$stage/$name/.archive-version"
if [[ -e .git ]]; then
    git -c core.quotePath=false ls-files
elif [[ -f .archive-files ]]; then
    cat .archive-files
else # as in a download of the repository's files
    find . \( -path ./build -o -name __pycache__ \) -prune -o -type f -printf '%P\n'
fi >"$stage/$name/.archive-files"
tar -c -T "$stage/$name/.archive-files" | tar -x -C "$stage/$name"
tar -C "$stage" --sort=name --owner=0 --group=0 --numeric-owner -czf "$1/$name.tar.gz" "$name"
echo "Wrote $1/$name.tar.gz"
