#!/usr/bin/env bash
# usage: compare.sh BENCHMARK WRONG_MEMMEM_LIBRARY
compare=$1
wrong_memmem=$2
tools=$(cd "$(dirname "$0")/../../bench/tools" && pwd)
perf_stat=$(cd "$(dirname "$0")/perf_stat" && pwd)
# shellcheck source=tests/cli/assert.sh
source "$(dirname "$0")/assert.sh"

json() { "$compare" --repeats 1 --format json "$@" 2>err; }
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

# Unicode's case, and whole words.
printf 'Жук ЖУКИ жук, über ber\n' >words
same '[3]' "$(counts --file words --needle жук --unicode-case)"
echo 'Zoë  L1, zoe li' >names
same '[2]' "$(counts --file names --needle 'zoe li' --unicode-case --ignore-accents --ignore-spacing --translate 1=i)"
same '[1]' "$(counts --file names --needle $'Zoe\xcc\x88' --normalize)"
says 2 'translate ab: it takes' "$compare" --file names --needle a --translate ab
same '[2]' "$(counts --file words --needle жук --unicode-case --whole-words --isa all)"
same '[2]' "$(counts --file words --needle ber --needle жук --whole-words)"
says 0 'only A-Z.*--unicode-case' "$compare" --repeats 1 --file words --needle жук --ignore-case
same '' "$("$compare" --repeats 1 --file words --needle 'ber —' --ignore-case 2>&1 >out)"
says 2 'not UTF-8.*iconv' "$compare" --file words --needle $'caf\xe9' --whole-words
says 2 'choose one' "$compare" --file words --needle a --ignore-case --unicode-case
says 2 'take no \?' "$compare" --file words --needle-hex '6?' --unicode-case
says 2 'need --file' "$compare" --whole-words

# A set on the command line, counting, and Hayrake's other name.
same '[5]' "$(counts --file text --needle cat --needle sat --needle aa)"
same '[3,8]' "$(json --file text --needle cat --needle sat --needle aa | jq -c '.[0] | [.needles, .total_needle_bytes]')"
same '[3]' "$(counts --file text --needle aa --count)"
same '["auto","memmem"]' "$(json --file text --needle cat --engine memmem,hayrake | jq -c 'map(.engine)')"

# A call for each line. No match spans two, and the last needs no line end.
printf 'import a, import b\n\nim\nport\r\nx import' >lines
same '[3]' "$(counts --file lines --needle import --lines)"
same '[3]' "$(counts --file lines --needle import --lines --count --engine hayrake,one-shot,memmem)"
same '[2]' "$(counts --file lines --needle import --lines --contains)"
same '[5]' "$(counts --file lines --needle port --needle x --lines)"
same '[3]' "$(counts --file lines --needle port --needle x --lines --contains)"
same '[1] [0]' "$(counts --file lines --needle $'m\np') $(counts --file lines --needle $'m\np' --lines)"
same 7 "$(json --file lines --needle a --lines | jq '.[0].text_bytes')" # 33 bytes in 5 lines
same '[0]' "$(counts --file /dev/null --needle a --lines)"
same '[2]' "$(printf 'a\0b\nab\0b' | counts --file - --needle-hex '00 62' --lines)"

# One baseline, the fastest peer; the peers before the textbook; and a verdict.
same true "$(json --file text --needle cat | jq '
    (map(select(.engine == "memmem" or .engine == "strstr")) | min_by(.ns_per_call)) as $best
    | $best.ratio == 1 and all(.ratio_to == $best.engine)')"
same '["strstr"]' "$(json --file text --needle cat --ignore-case | jq -c 'map(.ratio_to) | unique')"
same '[null]' "$(json --file text --needle cat --needle sat | jq -c 'map(.ratio) | unique')"
same 'auto memmem strstr simd-first-byte' "$(json --file text --needle cat | jq -r '.[:4] | map(.engine) | join(" ")')"
verdict() { "$compare" --repeats 1 --file text "$@" | tail -n 1; }
same 1 "$(verdict --needle cat | grep -cE '^([A-Za-z]+ was fastest, at [0-9.]+ times|Hayrake tied with|The machine was too busy) .*; missing peers.*: stringzilla memchr memchr-new hyperscan\.$')"
same 1 "$(verdict --needle cat --engine auto,memmem | grep -cE 'memmem.*; no peer was missing\.$')"
same 1 "$(verdict --needle cat --needle sat | grep -cE '^No peer ran.*hyperscan aho-corasick')"
same 1 "$(verdict --needle cat --engine memmem | grep -c "^Hayrake's own search did not run")"

same 1 "$("$compare" --repeats 1 --engine auto --cell prose | grep -c 'auto. is Hayrake.*memchr.* the Rust crate')"

# New fields come last.
same 'engine,isa,kernel,matches,gb_per_s,ns_per_call,spread,ratio,ratio_to,share_of_read,build_ns,memory_bytes,suite,cell,file,text_bytes,needle,needle_bytes,needles,cpu,compiler,group,total_needle_bytes,build_peak_bytes,build_cached,checked,outcome,no_fit_peer' \
    "$("$compare" --repeats 1 --file text --needle cat --format csv 2>err | sed -n 1p)"

says 0 'HAYRAKE_ISA=avx3 is ignored' env HAYRAKE_ISA=avx3 "$compare" --repeats 1 --file text --needle cat
same '' "$(HAYRAKE_ISA=Portable "$compare" --repeats 1 --file text --needle cat 2>&1 >out)"

# Needles and names stay text.
name=$'a "b",\\\n\xff.txt'
cp text "$name"
same '["007","a \"b\",\\\\x0a\\xff.txt"]' "$(json --file "$name" --needle 007 | jq -c '.[0] | [.needle, .file]')"
same 1 "$("$compare" --file text --needle '=1,"2"' --engine auto --format csv 2>err | grep -cF ",\"'=1,\"\"2\"\"\",")"

printf 'cat\nsat\naa\n' >clean
printf '\xef\xbb\xbfcat\r\n\r\nsat\r\n \r\naa' >saved
iconv -t UTF-16 clean >wide
same '[5]' "$(counts --file text --needles clean)"
same '[5]' "$(counts --file text --needles saved)"
same '[8]' "$(counts --file text --needles - --overlapping --ignore-case <saved)"
same '[5]' "$(counts --file text --needles wide)"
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
says 2 'exactly one' "$compare" --file text --needle a --needle-hex 61
says 2 'twice' "$compare" --file text --file text --needle a
says 2 'a needle is empty' "$compare" --file text --needle a --needle ''
says 2 'need --file' "$compare" --lines
says 2 'need --file' "$compare" typed --count
says 2 'goes with --lines' "$compare" --file text --needle a --contains
says 2 'not with --count' "$compare" --file text --needle a --lines --contains --count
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
same '[1]' "$(counts --file wide --needle cat)"
same '[1]' "$(counts --file wide --needle-hex fffe)"
says 0 'latin is not UTF-8.*iconv' "$compare" --repeats 1 --file latin --needle $'caf\xc3\xa9'

# The unverified search may differ. Nothing else may.
printf 'tdmxmlgv' >collision
same '[0,1] 0' "$(counts --file collision --needle zuyjzpil) $?"
says 1 'disagree.*memmem' env LD_PRELOAD="$wrong_memmem" \
    ASAN_OPTIONS=verify_asan_link_order=0 "$compare" --repeats 1 --file text --needle cat
says 1 'disagree.*memmem.*different places' env LD_PRELOAD="$wrong_memmem" WRONG_MEMMEM_LATE=1 \
    ASAN_OPTIONS=verify_asan_link_order=0 "$compare" --repeats 1 --file text --needle cat

# A cell of each suite, with no texts or peers fetched. Its engines must agree.
while read -r suite cell; do
    json "$suite" --cell "$cell" --rotation 2 >"$suite.json"
    same "$suite 0 true" "$suite $? $(jq 'length > 0' "$suite.json")"
done <<'END'
typed logs/common/16K
typed awkward/*/@(name|in-list|inside|logs|person)
lines @(awkward/case/logs/*/list|packets/noise/3/200/first|*/30-phrases/*|sayings/all-emoji/first)
lists words/@(1000/words/logs|other/phrases)/*
typed awkward/@(*searchers/100|every-2-KB/case/*)
pieces awkward/mixed-views/word
terms @(packets/logs/100|signatures/scattered/10|prefixes/10/half|unsplit/code/8/lines)
lines */code/*/few/*
lists same-start/urls-6
dense */markup-tokens/longest
large dictionary/*
pieces */6-alerts*/64
cuts hex/*0
short-searcher */3-bytes/one/28
byte-frequency */comma/10K
repetitive */24
sets-backward names/20/*
needle-counts 10/*
set-lines sayings/30/caseless/*
near-misses classes/3/*
set-compile urls/8
unicode-lines both/english/10
loose list/english/1000
rules-cost @(ascii/10/*|build/names/100000)
cursor one/the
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
replace english/10
arrow */@(short|shuffled|64)/word/few
END
"$compare" grid --cell prose/16 --repeats 1 --rotation 1 >out 2>&1
same 2 "$(grep -cE 'english is missing|Missing peers: stringzilla memchr memchr-new hyperscan' out)"

# The workloads are what their names say.
same true "$(json typed --cell awkward/every-700-bytes/name --engine auto | jq '.[0] | 6 * .text_bytes / .matches | . > 650 and . < 750')"
same true "$(json lines --cell 'set-compile:urls/2' --engine auto | jq '.[0].text_bytes == 10000')"
same 0 "$(json typed --cell 'typed:english/absent-word/16K' | jq '.[0].matches')"
same true "$(json short-searcher --cell listed/8-bytes/one/55 | jq '.[0] | .matches * .text_bytes / 2097152 | . > 0.99 and . < 1.01')"
same 32 "$(json lists --cell cases/32 | jq '.[0].needles')"
same true "$(jq '.[0].matches > 0' lists.json)"
same true "$(json lines --cell 'one/logs/word/[fm]*/any' --engine auto | jq '.[1].matches > 50 * .[0].matches')"
same '["hostile","runs/3000/1M",true]' "$(json hostile --cell 'hostile:runs/3000/1M' --engine auto,memmem |
    jq -c '[.[0].suite, .[0].cell, (.[0].ratio * .[1].gb_per_s / .[0].gb_per_s - 1 | fabs < 0.001)]')"

# `large` reports its costs, and leaves the largest sizes to be asked for.
same true "$(jq '.[0] | .build_ns > 0 and .memory_bytes > 0 and .build_cached == 0' large.json)"
if [[ -w /proc/self/clear_refs ]]; then
    same true "$(jq '.[0] | .build_peak_bytes > .memory_bytes / 2' large.json)"
fi
same 1 "$("$compare" large --cell 'dictionary/*' --repeats 1 2>err | grep -cE 'auto +built in .* ms; for each needle byte, holds')"
same '["domains/100K/first"]' "$(json large --cell 'domains/*' --engine read | jq -c 'map(.cell)')"
same '["domains/1M/first"]' "$(json large --cell 'domains/1M/first' --engine read | jq -c 'map(.cell)')"

# `field` runs all seven suites. Its summary must follow from the rows.
same 'typed lines lists dense large pieces terms' "$(json field --engine auto --cell \
    '@(typed:english/space/*|lines:one/logs/28*/any|lists:names/2|dense:listed/markup-bytes/first|large:dict*|pieces:stream/word/400|terms:endings/10/few)' |
    jq -r 'map(.suite) | join(" ")')"
json field --cell 'lines:one/code/*' >field.json
same 8 "$(grep -c '^lines one/code/' err)"
read -r _ mean lost _ cells tied busy worst cell peer < <(grep -E '^lines +[0-9]' err)
same true "$(jq --argjson mean "$mean" --argjson worst "$worst" --arg rest "$lost $cells $tied $busy $cell $peer" '
    def count($outcome): map(select(.outcome == $outcome)) | length;
    map(select(.engine == "auto" or .engine == "cursor")) | group_by(.cell) | map(max_by(.ratio))
    | min_by(.ratio) as $least
    | ((map(.ratio | log) | add / length | exp) - $mean | fabs) < 0.011 and ($least.ratio - $worst | fabs) < 0.011
      and $rest == "\(count("slower")) \(length) \(count("tie")) \(count("busy")) \($least.cell) \($least.ratio_to)"' field.json)"
same 1 "$(grep -cE '^Peers: memmem \(.*libc.*\) strstr ' err)"
same "$mean" "$(awk '/^  one needle/ { print $3 }' err)"
same 1 "$("$compare" field --cell 'pieces:column/word/few/400' --repeats 1 2>err | tail -n 1 | grep -cE '^  columns .* of +1 .*memmem$')"

jq 'map(if .engine == "auto" then .ratio *= 2 else . end)' grid.json >faster.json
same 2 "$("$tools/diff" grid.json faster.json | grep -c ' 2\.00')"
same 2 "$("$tools/diff" grid.json faster.json | grep -cE '^The (old|new) ratios are to [a-z]+ \(.*libc')"
says 2 'not a run' "$tools/diff" grid.json text
says 2 'in common' "$tools/diff" grid.json each.json

counters() { awk -F, -v bytes=4e9 -f "$tools/counters.awk" "$perf_stat/$1.csv" | tail -n +2 | paste -sd' '; }
same '0.9975 cycles a byte, IPC 2.99 0.26 branch misses a KiB, 0.10% of the branches' "$(counters hybrid)"
same '1.0000 cycles a byte, IPC 3.00 0.26 branch misses a KiB, 0.10% of the branches' "$(counters multiplexed)"
same 1 "$(counters no_counters | grep -c 'no hardware counters')"
same '1.0000 ns of CPU time a byte' "$(awk -F, -v bytes=1e9 -f "$tools/counters.awk" "$perf_stat/hybrid.csv" | sed -n 1p)"

finish
