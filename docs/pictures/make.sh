#!/bin/sh
# Draws the pictures of the README again, and the captured screens of the README and the tour.
set -eu
cd "$(dirname "$0")"

render() {
    cargo run --quiet -- render "$@" --background
}

render demo --style shaded --theme night --pixels 1200x600 -o demo.png
render city --observer --theme night --pixels 800x500 -o city.png
# With these values the gears are back where they began after the four seconds of the loop.
render gears --set teeth=16 --set holes=4 --style shaded --theme night --pixels 480x300 --frames 60 -o gears.gif
render workshop --sheet --style outline --unit cm -o sheet.svg
INSTA_UPDATE=always cargo test --quiet --lib the_manuals_screens
