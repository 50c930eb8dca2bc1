#!/usr/bin/env bash
# Runs GNU grep's own tests with the command in grep's place. A call that needs a regular expression
# goes to the real grep, so a test counts for its fixed-string cases. The tests come from Debian's
# source package, into build/grep.
# usage: grep_suite.sh [COMMAND], by default the one that tests/run builds
root=$(cd -P "$(dirname "$0")/../.." && pwd)
# shellcheck source=scripts/setup.sh
source "$root/scripts/setup.sh"
# shellcheck source=tests/cli/assert.sh
source "$root/tests/cli/assert.sh"

need "${to_build[@]}" xz=xz-utils perl gawk '{locales}'
(($#)) || build test hayrake-cli || die "The build failed."
export HAYRAKE=${1:-$root/build/test/cli/hayrake} REAL_GREP CALLS=$PWD/calls
REAL_GREP=$(command -v grep)
suite=$root/build/grep

# apt gets lists of its own, as the system's have no source packages.
fetch() {
    local file options=(-qq -o Dir::Etc::SourceList=/dev/null -o Dir::Etc::SourceParts="$PWD/parts"
        -o Dir::State::Lists="$PWD/lists" -o Dir::Cache="$PWD/cache" -o APT::Sandbox::User="$(id -un)")
    mkdir -p parts lists/partial cache unpacked
    for file in /etc/apt/sources.list /etc/apt/sources.list.d/*.{list,sources}; do
        [[ ! -f $file ]] || sed -E 's/^Types: .*/Types: deb-src/; s/^deb /deb-src /' "$file" >"parts/${file##*/}"
    done
    apt-get "${options[@]}" update >&2
    apt-get "${options[@]}" source --download-only grep >&2 &&
        tar -xf grep_*.orig.tar.?z --strip-components=1 -C unpacked && mv unpacked "$suite"
}
[[ -d $suite/tests ]] || fetch || die "Could not fetch grep's source package."

mkdir src tests
cat >src/grep <<'END'
#!/usr/bin/env bash
is_fixed() {
    local argument fixed=false plain=true has_pattern=false special='[]*.^$\[]'
    for argument; do
        [[ ! $argument =~ ^-[a-zA-Z]*[EGP]|^--(ext|basic|perl) ]] || return
        [[ ! $argument =~ ^-[a-zA-Z]*F|^--fixed ]] || fixed=true
        [[ ! $argument =~ ^-[a-zA-Z]*f|^--file= ]] || plain=false
        $has_pattern && [[ -e $argument ]] || [[ $argument == --*clude* || ! $argument =~ $special ]] ||
            plain=false
        [[ $argument == -* ]] || has_pattern=true
    done
    $fixed || $plain
}
is_fixed "$@" || exec -a grep "$REAL_GREP" "$@"
echo >>"$CALLS"
"$HAYRAKE" --no-warnings "$@" 2>"$CALLS.$$"
status=$?
sed 's/^hayrake:/grep:/' "$CALLS.$$" >&2
exit $status
END
printf '#!/bin/sh\nexec grep -F "$@"\n' >src/fgrep
# shellcheck disable=SC2016 # for the inner shell
printf '#!/bin/sh\nLC_ALL=$1 locale ctype-mb-cur-max 2>&1\n' >src/get-mb-cur-max
chmod +x src/*
export LOCPATH=$PWD/locales
mkdir locales && quietly localedef -i en_US -f UTF-8 locales/en_US.UTF-8

# outcome TEST: its exit status, if it has called the command.
outcome() {
    : >"$CALLS"
    (cd tests && PATH=$PWD/../src:$PATH srcdir=$suite/tests abs_srcdir=$suite/tests \
        abs_top_srcdir=$suite abs_top_builddir=$PWD/.. top_srcdir=$suite LC_ALL=C AWK=gawk \
        timeout 100 bash "$suite/tests/$1" >../log 2>&1 9>&2 </dev/null)
    local status=$?
    [[ -s $CALLS ]] && echo "$1 $status"
}

# These are all that have a fixed-string case, but for those that time grep or need rare locales.
for name in binary-file-matches context-0 empty fedora fgrep-infloop fgrep-longest fillbuf-long-line \
    foad1 grep-dev-null grep-dev-null-out grep-dir in-eq-out-infloop invalid-multibyte-infloop \
    kwset-abuse match-lines max-count-overread max-count-vs-context null-byte options \
    prefix-of-multibyte r-dot skip-device skip-read surrogate-pair surrogate-search two-chars \
    two-files word-delim-multibyte word-multi-file yesno; do
    same "$name 0" "$(outcome "$name")"
done

echo "the differences that the manual page lists"
for name in empty-line file; do # an empty line in a list matches nothing
    same "$name 1" "$(outcome "$name")"
done
same 'case-fold-titlecase 1' "$(outcome case-fold-titlecase)" # case follows Unicode

finish
