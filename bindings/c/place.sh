# shellcheck shell=bash
# Where the library goes: sets $prefix and $libdir, and the folders $lib and $include under $DESTDIR.
# shellcheck disable=SC2034  # The scripts that read this file use them.

fail() {
  echo "rsarng: $1" >&2
  exit 2
}

prefix=${PREFIX:?} libdir=${LIBDIR:-lib}
[[ $libdir =~ ^[[:alnum:]_-]+(/[[:alnum:]_-]+)*$ ]] ||
  fail "LIBDIR must be a folder within the prefix, such as lib64, not $libdir"
# Some shells leave the ~ of PREFIX=~/x alone.
prefix=$(realpath --canonicalize-missing --no-symlinks -- "${prefix/#\~\//$HOME/}")
lib=${DESTDIR:-}$prefix/$libdir include=${DESTDIR:-}$prefix/include
