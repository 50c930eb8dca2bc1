#!/usr/bin/env bash
# usage: compare.sh BENCHMARK WRONG_MEMMEM_LIBRARY
compare=$1
wrong_memmem=$2
tools=$(cd "$(dirname "$0")/../../bench/tools" && pwd)
# shellcheck source=tests/cli/assert.sh
source "$(dirname "$0")/assert.sh"

json() { "$compare" --repeats 1 --format json "$@"; }
counts() { json "$@" | jq -c '[.[].matches] | unique'; }

printf 'The cat sat. A CAT, a caaat: aaaa\n' >text
same '[1]' "$(counts --file text --needle cat --isa all)"
same '[2]' "$(counts --file text --needle cat --ignore-case)"
same '[3]' "$(counts --file text --needle aa)"
same '[5]' "$(counts --file text --needle aa --overlapping)"
same '[1]' "$(counts --file - --needle-hex '63 61 74' <text)"
same '[3]' "$(counts --file text --needle-hex '?? 6? 74')"
same '[0]' "$(counts --file /dev/null --needle cat)"
same 'auto kmp memmem naive rabin-karp rabin-karp-unverified simd-first-byte simd-naive strstr' \
    "$(json --file text --needle cat | jq -r '[.[] | select(.gb_per_s > 0).engine] | sort | join(" ")')"
same '[["auto","hay_anchored_portable"],["kmp","hay_kmp"]]' \
    "$(json --file text --needle cat --engine kmp,auto --isa portable | jq -c 'map([.engine, .kernel])')"
same 3 "$("$compare" --file text --needle cat --engine auto | grep -cE 'built by .* on |hay_anchored_|GB/s')"

# Needles and names stay text.
name=$'a "b",\\\n\xff.txt'
cp text "$name"
same '["007","a \"b\",\\\\x0a\\xff.txt"]' "$(json --file "$name" --needle 007 | jq -c '.[0] | [.needle, .file]')"
same 1 "$("$compare" --file text --needle '=1,"2"' --engine auto --format csv | grep -cF ",\"'=1,\"\"2\"\"\",")"

printf 'cat\nsat\naa\n' >clean
printf '\xef\xbb\xbfcat\r\n\r\nsat\r\n \r\naa' >saved
iconv -t UTF-16 clean >wide
same '[5]' "$(counts --file text --needles clean)"
same '[5]' "$(counts --file text --needles saved)"
same '[8]' "$(counts --file text --needles - --overlapping --ignore-case <saved)"
says 2 'UTF-16.*iconv' "$compare" --file text --needles wide
says 0 "'sat ' .* white space" "$compare" --repeats 1 --file text --needles <(printf 'cat\nsat \n')
says 2 'empty' "$compare" --file text --needles /dev/null

says 2 'No such file' "$compare" --file absent --needle a
says 2 'folder' "$compare" --file . --needle a
says 2 'empty' "$compare" --file text --needle ''
says 2 'empty' "$compare" --file text --needle-hex ' '
says 2 'bad hex at character 2' "$compare" --file text --needle-hex 4g
says 2 'unknown flag --nope' "$compare" --nope
says 2 'unknown flag -x' "$compare" -x
says 2 'needs a value' "$compare" --file
says 2 'exactly one' "$compare" --file text
says 2 'twice' "$compare" --file text --needle a --needle b
says 2 'need --file' "$compare" --needle a
says 2 'unknown engine' "$compare" --engine fast
says 2 'unknown ISA' "$compare" --isa mmx
says 2 'unknown format' "$compare" --format xml
says 2 'unknown suite' "$compare" gird
says 2 'from 1 to' "$compare" --repeats 0
says 2 'no chosen engine' "$compare" --file text --needles clean --engine kmp
says 0 'kmp does not serve' "$compare" --repeats 1 --file text --needles clean --engine kmp,auto
says 2 'no cell matches' "$compare" classic --cell nothing

printf 'caf\xe9\n' >latin
says 0 'UTF-16.*iconv' "$compare" --repeats 1 --file wide --needle cat
says 0 'latin is not UTF-8.*iconv' "$compare" --repeats 1 --file latin --needle $'caf\xc3\xa9'

# The unverified search may differ. Nothing else may.
printf 'tdmxmlgv' >collision
same '[0,1] 0' "$(counts --file collision --needle zuyjzpil) $?"
says 1 'disagree.*memmem' env LD_PRELOAD="$wrong_memmem" \
    ASAN_OPTIONS=verify_asan_link_order=0 "$compare" --repeats 1 --file text --needle cat

# A cell of each suite, with no texts or peers fetched. Its engines must agree.
while read -r suite cell; do
    json "$suite" --cell "$cell" --rotation 2 >"$suite.json" 2>err
    same "$suite 0 true" "$suite $? $(jq 'length > 0' "$suite.json")"
done <<'END'
classic */4
grid prose/16
each prose/2
absent prose/64
backward prose/8
byte prose/1
caseless prose/4
short prose/early
hostile abab/64/1M
sets */16
sets-hostile nested/a/*
stream prose/8
column prose/4
masked */together
END
"$compare" grid --cell prose/16 --repeats 1 --rotation 1 >out 2>&1
same 2 "$(grep -cE 'english is missing|Missing peers: stringzilla memchr hyperscan' out)"

jq 'map(if .engine == "auto" then .ratio *= 2 else . end)' grid.json >faster.json
same 2 "$("$tools/diff" grid.json faster.json | grep -c ' 2\.00')"
says 2 'not a run' "$tools/diff" grid.json text
says 2 'in common' "$tools/diff" grid.json each.json

finish
