# shellcheck shell=bash
# Source it after tools/lib/common.sh.

# require_to_package TARGET: installs what is missing to build and check that target's package.
require_to_package() {
  local compiler
  case $1 in
    dwarf | duox) compiler=g++-aarch64-linux-gnu ;;
    duo) compiler=g++-arm-linux-gnueabihf ;;
    desktop) compiler=g++ ;;
    *) die "there is no target '$1': choose dwarf, duo, duox or desktop" ;;
  esac
  require "$compiler" meson ninja-build pkg-config lv2-dev python3
  /usr/bin/python3 -c 'import elftools' 2>/dev/null || require python3-pyelftools
}
