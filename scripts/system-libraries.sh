#!/bin/sh
# Installs the system libraries that gmsh and VTK load, or prints the line that does.
# The wheels for macOS and Windows bring their own.
set -eu
python=${1:-python3}

if ! "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))'; then
    echo "bogiefem needs Python 3.11 or later. Name one: make PYTHON=python3.12" >&2
    exit 1
fi
[ "$(uname)" = Linux ] || exit 0

missing=
while read -r library package; do
    "$python" -c "import ctypes; ctypes.CDLL('$library')" 2>/dev/null || missing="$missing $package"
done <<LIBRARIES
$(cat "$(dirname "$0")/../src/bogiefem/geometry/gmsh_libraries.txt")
libOSMesa.so.8 libosmesa6
LIBRARIES
"$python" -c 'import ensurepip' 2>/dev/null || missing="$missing python3-venv"
[ -n "$missing" ] || exit 0

if ! command -v apt-get >/dev/null; then
    echo "Some system libraries are missing; Debian calls them:$missing" >&2
    echo "On Fedora type: sudo dnf install mesa-libGLU libglvnd-opengl libgomp libXcursor" \
        "libXft libXinerama libXrender mesa-libEGL mesa-dri-drivers" >&2
    exit 0 # only OSMesa may be missing, which a desktop does without
fi

# shellcheck disable=SC2086
sh "$(dirname "$0")/apt-install.sh" $missing
