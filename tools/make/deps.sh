#!/bin/sh
# Installs those of the named Debian packages that are missing, after saying which.
set -eu

if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    echo "make deps needs Debian or Ubuntu. Elsewhere, install the equivalents of:" >&2
    echo "    $*" >&2
    echo "and run make without deps; see docs/install.md." >&2
    exit 1
fi

missing=
for package; do
    dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed ||
        missing="$missing $package"
done
if [ -z "$missing" ]; then
    echo "All the packages needed are installed."
    exit 0
fi

echo "These packages will be installed with apt-get:"
echo "   $missing"
sudo=
if [ "$(id -u)" != 0 ]; then
    if ! command -v sudo >/dev/null; then
        echo "That needs root, and there is no sudo here. Ask an administrator, or use your" >&2
        echo "site's modules and run make without deps; see docs/install.md." >&2
        exit 1
    fi
    echo "That needs root, so sudo may ask for your password."
    sudo=sudo
fi

# One unreachable source must not stop an installation that the others can serve.
$sudo apt-get update -qq || echo "apt-get update failed; trying the lists at hand." >&2
# shellcheck disable=SC2086 # one word for each package
$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -q --no-install-recommends $missing
