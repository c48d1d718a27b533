#!/bin/sh
# Installs the Debian packages that are named, or prints the line that does.
set -eu

if [ "$(id -u)" = 0 ]; then
    as_root=
elif command -v sudo >/dev/null && { [ -t 0 ] || sudo -n true 2>/dev/null; }; then
    as_root=sudo
else
    echo "Some system packages are missing. Type this, then run make again:" >&2
    echo "    sudo apt-get update && sudo apt-get install $*" >&2
    exit 1
fi
echo "Installing $*"
$as_root apt-get update -qq
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"
