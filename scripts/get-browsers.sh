#!/bin/sh
# Make sure that `make test-browsers` has Firefox, WebKit and their drivers: find them, install them, or say how to.
set -eu
. "$(dirname "$0")/apt.sh"

lacking() {
    echo "$1" >&2
    exit 1
}

{ command -v firefox-esr || command -v firefox; } >/dev/null ||
    apt_install firefox-esr fonts-liberation ||
    lacking "Install Firefox (Debian: sudo apt-get install firefox-esr)."

{ command -v WebKitWebDriver && command -v xvfb-run && command -v xauth; } >/dev/null ||
    apt_install webkit2gtk-driver xvfb xauth ||
    lacking "Install WebKitGTK's driver and Xvfb (Debian: sudo apt-get install webkit2gtk-driver xvfb xauth)."

command -v geckodriver >/dev/null || [ -x build/geckodriver/bin/geckodriver ] ||
    "$(command -v micromamba || command -v mamba || echo conda)" create -q -y -p "$PWD/build/geckodriver" -c conda-forge geckodriver ||
    lacking "Put geckodriver on the path (conda-forge has it, and so do Mozilla's releases)."
