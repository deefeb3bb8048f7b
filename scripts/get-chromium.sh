#!/bin/sh
# Make sure that the browser tests have a Chromium: find one, install one, or say how to.
set -eu

if .venv/bin/python -m tests.chromium; then exit 0; fi

if command -v apt-get >/dev/null; then
    sudo=""
    [ "$(id -u)" = 0 ] || sudo="sudo -n"
    if $sudo apt-get update -qq && $sudo apt-get install -y -qq chromium fonts-liberation >/dev/null; then
        exit 0
    fi
fi
if .venv/bin/playwright install chromium; then exit 0; fi

echo "Chromium could not be installed. Install Chromium or Chrome with your package manager" >&2
echo "(Debian: sudo apt-get install chromium), or set CHROMIUM to the path of one." >&2
if [ -n "${CI:-}" ]; then exit 1; fi
echo "Until then the browser tests are skipped." >&2
