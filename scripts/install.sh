#!/usr/bin/env bash
# The work of `make install` and `make uninstall`, under $DESTDIR$PREFIX.
#     install.sh add BUILT PROGRAM...    installs these programs from cargo's folder BUILT
#     install.sh remove
set -euo pipefail
umask 022

# Some shells leave the ~ of PREFIX=~/x alone.
prefix=${PREFIX:?}
prefix=${prefix/#\~\//$HOME/}
[[ $prefix = /* ]] || prefix=$PWD/$prefix
root=${DESTDIR:-}$prefix
# The list of what was installed, so that nothing else is ever removed.
list=share/rsarng/installed

remove() {
  while IFS= read -r file; do
    rm -f -- "$root/$file"
  done <"$root/$list"
  rmdir -- "$root/share/rsarng/scripts" "$root/share/rsarng" 2>/dev/null || true
}

add() {
  local here built=$1 file mode
  here=$(dirname "$0")
  shift
  # Everything is gathered first, so that a failure here leaves the old installation whole.
  stage=$(mktemp -d)
  trap 'rm -rf -- "$stage"' EXIT
  mkdir -p "$stage/bin" "$stage/share/rsarng/scripts"
  cp -- "${@/#/$built/}" "$stage/bin"
  "$built/rsarng-check" manual "$stage/share"
  grep -l -- '[r]un_suite' "$here"/*.sh | while IFS= read -r file; do
    cp -- "$file" "$stage/share/rsarng/scripts"
  done
  touch "$stage/$list"
  (cd "$stage" && find bin share -type f | sort >"$list")

  [ ! -f "$root/$list" ] || remove
  # The list goes in first, so that a half-done installation can be removed too.
  { echo "$list" && cat "$stage/$list"; } | while IFS= read -r file; do
    if [ -x "$stage/$file" ]; then mode=755; else mode=644; fi
    mkdir -p -- "$root/${file%/*}"
    install -m $mode -- "$stage/$file" "$root/$file"
  done

  echo "Installed $* in $root/bin, with manual pages and completions in $root/share"
  if [[ -z ${DESTDIR:-} && :$PATH: != *":${prefix%/}/bin:"* ]]; then
    printf 'That folder is not in your PATH. Add it with\n    export PATH=%q:"%s"\n' "${prefix%/}/bin" "\$PATH"
  fi
}

if [ "${1:?add or remove}" = add ]; then
  add "${@:2}"
elif [ -f "$root/$list" ]; then
  remove
  echo "Removed rsarng's programs from $root"
else
  echo "make install has put nothing in $root"
fi
