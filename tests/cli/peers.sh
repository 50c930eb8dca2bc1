#!/usr/bin/env bash
# The benchmark with its peers, which this fetches: each must run, agree, and name its version.
root=$(cd -P "$(dirname "$0")/../.." && pwd)
# shellcheck source=scripts/setup.sh
source "$root/scripts/setup.sh"
# shellcheck source=tests/cli/assert.sh
source "$root/tests/cli/assert.sh"

need jq
"$root/bench/compare" fetch stringzilla memchr hyperscan pcre2 icu || exit
build bench hayrake-compare || die "the build failed"
compare=("$root/build/bench/bench/hayrake-compare" --repeats 1)

# peers_with CHECKED ARGUMENTS: the exit status, and the peers whose field `checked` has that value.
# A peer is known by its kernel, which is a version number.
peers_with() {
    local checked=$1 status=0
    shift
    "${compare[@]}" --format json "$@" >run 2>err || status=$?
    jq -r --argjson checked "$checked" --arg status "$status" '
        map(select(.checked == $checked and (.kernel | test("^[0-9]"))).engine)
        | [$status] + unique | join(" ")' run
}
peers() { peers_with 1 "$@"; }
unchecked_peers() { peers_with 0 "$@"; }
version() { jq -r --arg engine "$1" 'map(select(.engine == $engine))[0].kernel' run; }
locked() { grep -A1 -x "name = \"$2\"" "$root/bench/peers/rust/$1/Cargo.lock" | sed -n 's/^version = "\(.*\)"/\1/p'; }

printf 'жук жуки, ЖУК; -a b-a Straße strasse miſtake MISTAKE\nthe other -a\n' >text
same '0 hyperscan memchr memchr-new stringzilla' "$(peers --file text --needle the)"
same "2.5.0 $(locked newest memchr)" "$(version memchr) $(version memchr-new)"
same "$(locked newest stringzilla)" "$(version stringzilla | cut -d' ' -f1)"

set=(--file text --needle жук --needle жуки --needle the --needle other)
same '0 aho-corasick daachorse daachorse-chars hyperscan regex teddy' "$(peers "${set[@]}")"
for crate in aho-corasick daachorse regex; do
    same "$(locked newest $crate)" "$(version $crate)"
done
same '0 aho-corasick daachorse daachorse-chars hyperscan' "$(peers "${set[@]}" --overlapping)"
same '0 aho-corasick daachorse daachorse-chars hyperscan regex teddy' "$(peers "${set[@]}" --lines --contains)"
same '0 aho-corasick hyperscan regex' "$(peers "${set[@]}" --ignore-case)"
same '0 hyperscan pcre2 pcre2-b regex' "$(peers "${set[@]}" --unicode-case --whole-words --lines)"
same '0 icu' "$(peers --file text --needle mïstake --unicode-case --ignore-accents)"
same '0 hyperscan pcre2 regex stringzilla' "$(peers --file text --needle mistake --unicode-case)"

# A peer that finds other matches by its own rules is marked, and is in no ratio.
same '0 pcre2-b' "$(unchecked_peers --file text --needle -a --whole-words)"
same '0 stringzilla' "$(unchecked_peers --file text --needle strasse --unicode-case --engine auto,stringzilla)"
same '[null]' "$(jq -c 'map(.ratio) | unique' run)"
same 1 "$("${compare[@]}" --file text --needle strasse --unicode-case | grep -c '^stringzilla .*not in the ratios$')"

# The jobs that only suites have.
same '0 aho-corasick daachorse hyperscan' "$(peers pieces --cell 'stream/@(word|6-alerts|100-names)/16')"
same '0 aho-corasick daachorse hyperscan regex teddy' "$(peers dense --cell '*/markup-tokens/longest')"
same '0 aho-corasick daachorse memchr memchr-new regex teddy' "$(peers replace --cell 'english/1@(0|-common)')"
same '0 aho-corasick daachorse regex teddy' "$(peers set-compile --cell words/2)"
same '0 hyperscan pcre2 pcre2-b regex' "$(peers unicode --cell 'ascii-words/english/10')"

# A cell whose only peer is unfit stands apart from the mean, and the summary names the versions.
same '0 pcre2' "$(peers unicode --cell 'words/english/10*' --engine auto,pcre2)"
same 3 "$(grep -cE '^(unicode|  words|unicode, no fit peer) +[0-9.]+ +[0-9] of +1 ' err)"
same 1 "$(grep -cxF "Peers: pcre2 ($(version pcre2))" err)"

finish
