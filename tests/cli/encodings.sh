#!/usr/bin/env bash
# The examples, the benchmark and the command must all read UTF-16, and say when another encoding or
# a normal form hides matches. usage: encodings.sh SEARCH KEYWORDS BENCHMARK COMMAND
search=$1
keywords=$2
hayrake=$4
compare=("$3" --repeats 1 --engine auto --format json)
# shellcheck source=tests/cli/assert.sh
source "$(dirname "$0")/assert.sh"

# warns PATTERN NEEDLE FILE: each program finds nothing, and gives the cause in one line.
warns() {
    printf '%s\n' "$2" >list
    says 1 "$1" "$search" "$2" "$3"
    says 1 "$1" "$keywords" list "$3"
    says 1 "$1" "$hayrake" -f list "$3"
    says 0 "$1" "${compare[@]}" --needle "$2" --file "$3"
    says 0 "$1" "${compare[@]}" --needles list --file "$3"
}

# quiet NEEDLE FILE: no program has anything to say.
quiet() {
    printf '%s\n' "$1" >list
    same '' "$({
        "$search" "$1" "$2"
        "$keywords" list "$2"
        "$hayrake" -c -f list "$2"
        "${compare[@]}" --needle "$1" --file "$2"
    } 2>&1 >out)"
}

echo 'un café au lait' >utf8
for encoding in UTF-{16,32}{,LE,BE}; do
    iconv -f UTF-8 -t "$encoding" utf8 >wide
    same '12 12:lait 1' "$({
        "$search" lait wide
        "$hayrake" -ob lait wide
        "${compare[@]}" --needle lait --file wide | jq '.[0].matches'
    } 2>err | xargs)"
    # Without a byte-order mark, each says what it has taken the file for.
    same "$([[ $encoding == *E ]] && echo 3 || echo 0)" "$(grep -c "taken for $encoding" err)"
done
echo '中文 lait' | iconv -f UTF-8 -t UTF-16LE >wide
warns 'wide may be UTF-16LE,.*(iconv .*-f |--encoding=)UTF-16LE' lait wide
seq 100 | gzip >packed
says 1 'packed.*zcat' "$search" 100 packed
says 0 'packed.*zcat' "${compare[@]}" --needle 100 --file packed

iconv -f UTF-8 -t CP1252 utf8 >cp1252
warns 'cp1252 is not UTF-8.*(iconv|--encoding)' café cp1252
warns '(needle|list) is not UTF-8 but utf8 is.*(iconv|--list-encoding)' $'caf\xe9' utf8
{ seq 100000 && cat cp1252; } >late
warns 'late is not UTF-8' café late
printf 'привет, мир\n%.0s' {1..1000} | iconv -f UTF-8 -t CP1251 >cp1251
warns 'cp1251 is not UTF-8' мир cp1251

# NFD is in escapes, so that it can be seen and no editor composes it.
while read -r nfc escaped; do
    nfd=$(printf %b "$escaped")
    echo "- $nfc" >nfc
    echo "- $nfd" >nfd
    warns 'normalisation.*offset 2:' "$nfc" nfd
    warns 'normalisation.*offset 2:' "$nfd" nfc
    quiet "$nfc" nfc
    quiet "$nfd" nfd
done <<'END'
café cafe\xcc\x81
ёж е\xcc\x88ж
мой мои\xcc\x86
καλά καλα\xcc\x81
Việt Vie\xcc\xa3\xcc\x82t
ガス カ\xe3\x82\x99ス
한 \xe1\x84\x92\xe1\x85\xa1\xe1\x86\xab
END

# One match does not excuse another that is missed, unless the list has both spellings.
printf 'café cafe\xcc\x81\n' >both
says 0 'normalisation.*offset 6:' "$search" café both
same 2 "$("$keywords" <(tr ' ' '\n' <both) both 2>&1 | wc -l)"
same 2 "$(LC_ALL=C.UTF-8 "$hayrake" -io -e CAFÉ -e $'cafe\xcc\x81' both 2>&1 | wc -l)"

seq 1000 >ascii
quiet café ascii
quiet $'caf\xe9' ascii
quiet lait cp1252
quiet $'caf\xe9' cp1252
quiet thé both
quiet café "$search"
quiet café /dev/null
same '' "$("${compare[@]}" --needle-hex e9 --file utf8 2>&1 >out)"

finish
