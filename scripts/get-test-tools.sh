#!/bin/sh
# Make sure that the tests have Chromium and libtiff: find them, install them, or say how to.
set -eu
. "$(dirname "$0")/apt.sh"

lacking() {
    echo "$1" >&2
    [ -z "${CI:-}" ] || exit 1
    echo "Until then the tests that need it are skipped." >&2
}

.venv/bin/python -m tests.chromium ||
    apt_install chromium fonts-liberation ||
    .venv/bin/playwright install chromium ||
    lacking "Install Chromium or Chrome (Debian: sudo apt-get install chromium), or set CHROMIUM to the path of one."

command -v tiffcp >/dev/null ||
    apt_install libtiff-tools ||
    lacking "Install libtiff's tools (Debian: sudo apt-get install libtiff-tools; macOS: brew install libtiff)."
