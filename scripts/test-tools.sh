#!/bin/sh
# Installs the programs that some tests compare with or drive. It needs Debian's packages.
set -eu

missing=
while read -r program packages; do
    command -v "$program" >/dev/null || missing="$missing $packages"
done <<PROGRAMS
ccx calculix-ccx
chromium chromium fonts-liberation
Xvfb xvfb libgl1-mesa-dri libglx-mesa0
xdotool xdotool
PROGRAMS
# shellcheck disable=SC2086
[ -z "$missing" ] || sh "$(dirname "$0")/apt-install.sh" $missing
