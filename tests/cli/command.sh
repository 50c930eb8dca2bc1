#!/usr/bin/env bash
# What the command has beyond grep, and how it fails. like_grep.py tests the rest.
# usage: command.sh COMMAND
# shellcheck disable=SC2016 # for the inner shells
hayrake=$1
here=$(cd -P "$(dirname "$0")" && pwd)
# shellcheck source=tests/cli/assert.sh
source "$here/assert.sh"
export LC_ALL=C.UTF-8

printf 'no\nun Café, 😀\nZoë and "zoë"\nlast cola' >text
printf 'café\n😀\nzoë\ncola\n' >list
right=$("$hayrake" -inbo -f list text)
same '2:6:Café 2:13:😀 3:18:Zoë 3:28:zoë 4:39:cola' "$(xargs <<<"$right")"

echo "files as people save them"
printf '\xef\xbb\xbfcafé\r\n\r\n \r\n😀\r\nzoë\rcola' >saved-list
same "$right" "$("$hayrake" -inbo -f saved-list text 2>&1)"
for encoding in UTF-16LE UTF-16BE UTF-32LE UTF-32BE; do
    for file in list text; do
        { printf '\xef\xbb\xbf' && cat $file; } | iconv -f UTF-8 -t $encoding >wide-$file
    done
    same "$right" "$("$hayrake" -inbo -f wide-list wide-text 2>&1)"
    same "$right" "$(gzip <wide-text | "$hayrake" -inbo -f <(gzip <wide-list) 2>&1)"
    says 0 "no byte-order mark.*$encoding" "$hayrake" -f <(iconv -f UTF-8 -t $encoding list) text
done
{ head -c 9 text | gzip && tail -c +10 text | gzip && head -c 512 /dev/zero; } >joined.gz
same "$right" "$("$hayrake" -inbo -f list joined.gz 2>&1)"
# A byte at a time, so that marks, units and pairs are cut everywhere.
iconv -f UTF-8 -t UTF-16 text >utf16
for file in joined.gz wide-text utf16; do
    same "$right" "$(dd bs=1 status=none <"$file" | "$hayrake" -inbo -f list 2>&1)"
done
seq 300000 >numbers
iconv -t UTF-16 numbers | gzip >numbers.gz
same "$(grep -nF 999 numbers)" "$("$hayrake" -n 999 numbers.gz)"
says 2 'truncated' "$hayrake" -c 999 <(head -c 100000 numbers.gz)
same 1 "$(grep -c '^[1-9]' out)"
same 'a� b�' "$(printf '\xff\xfea\0\0\xd8\n\0b\0x' | "$hayrake" -e a -e b | xargs)"
says 2 'zip archive' "$hayrake" -f <(printf 'PK\3\4') text
says 1 'ends in white space' "$hayrake" -f <(printf 'cola\xc2\xa0\n') text
says 0 'CRLF.*--crlf' "$hayrake" -x b <(printf 'a\r\nb\n')
says 0 'term 2 is not UTF-8' "$hayrake" -i -e COLA -e $'\xe9' <(echo cola)

echo "--json"
same '{"file":"text","line":3,"start":28,"end":32,"term":"zoë","match":"zoë"}' \
    "$("$hayrake" --json -i -f list text | sed -n 4p)"
printf 'a\0"\\\t\xff\n' >$'odd\n"name'
same '["odd\n\"name","\"\\\t�",2]' \
    "$(LC_ALL=C "$hayrake" --json -e $'"\\\t\xff' odd*name | jq -c '[.file, .term, .start]')"
same 2 "$("$hayrake" --json -m1 -i -f list text | wc -l)"

echo "--replace"
printf 'zoë\tZ\r\ncola\t\r\nlast\tcola\r\nzoë and\t&\r\n' >table
same $'no\nun Café, 😀\n& "Z"\ncola .' "$("$hayrake" -iw --replace table text && echo .)"
same $'Z\nzoë, zoë' "$(printf 'zoë\nzoë, zoë\n' | "$hayrake" -x --replace table)"
same '' "$("$hayrake" --replace table numbers.gz | cmp - numbers 2>&1)"
same 1 "$("$hayrake" --replace table numbers >/dev/null || echo $?)"
says 2 'line 3 has no tab' "$hayrake" --replace <(printf 'a\tb\r\n\r\nc,d\r\n') text
says 2 'line 1 has several tabs' "$hayrake" --replace <(printf 'a\tb\tc\n') text
says 0 "several replacements for 'NO'" "$hayrake" -i --replace <(printf 'no\t1\nNO\t2\n') text
says 1 'in quotes' "$hayrake" --replace <(printf '"no"\t"yes"\n') text
says 0 'in quotes, which are printed' "$hayrake" --replace <(printf 'no\t"no, sir"\n') text
says 0 'several replacements' "$hayrake" --replace <(printf 'no\t1\nno\t2\n') --save twice.hay
prints yes "$hayrake" --replace <(printf 'no\tyes\t\t\n') <<<no
says 1 'only blank lines' "$hayrake" -f <(echo) text
says 2 'cannot go with' "$hayrake" -n --replace table text

echo "--save and --load"
"$hayrake" -i -f list --save list.hay && "$hayrake" -iw --replace table --save table.hay
for trust in -F --trust; do
    same "$right" "$("$hayrake" -nbo --load list.hay $trust text 2>&1)"
    same "$right" "$("$hayrake" -nbo --load "$here/samples/list-1.hay" $trust text 2>/dev/null)"
    same '& "Z"' "$("$hayrake" --load table.hay $trust text | sed -n 3p)"
    same '& "Z"' "$("$hayrake" --load "$here/samples/table-1.hay" $trust text 2>/dev/null | sed -n 3p)"
    says 2 'truncated' "$hayrake" --load <(head -c 200 list.hay) $trust text
    says 2 'not a saved searcher' "$hayrake" --load /dev/zero $trust text
    same 'new york' "$("$hayrake" -o --load "$here/../saved/format-1/one.hay" $trust <<<'in new york' 2>/dev/null)"
    same '0:MZ 6:.org 11:MZ 15:pe' "$(printf 'MZMZ a.org\nMZxxpe\n' |
        "$hayrake" -ob --load "$here/../saved/format-1/terms.hay" $trust 2>/dev/null | xargs)"
    same $'\xff .' "$("$hayrake" --load "$here/../../python/tests/samples/replacer-1.hay" $trust <<<'A AB.' 2>/dev/null)"
done
says 0 'compiled again' "$hayrake" --load "$here/samples/list-1.hay" --trust text
says 2 'saved without' "$hayrake" -w --load list.hay text
says 2 'not a regular file' "$hayrake" --save /dev/null cola
says 2 'give it to --load' "$hayrake" -f list.hay text
cp list kept && ln list same-file
says 2 'also an input' "$hayrake" -f list --save same-file
says 2 'also an input' "$hayrake" -f - --save list <same-file
says 2 'also an input' "$hayrake" --allow list a --save list
says 2 'also an input' bash -c '"$0" -f list --save - >>list' "$hayrake"
same '' "$(cmp list kept 2>&1)"
same "$right" "$("$hayrake" -i -f list --save - | "$hayrake" -nbo --load - text)"
mkdir saves && ln -s saves/first link && ln -s second saves/first
"$hayrake" cola --save link
same 'saves/first 1' "$(readlink link) $("$hayrake" -c --load saves/second text)"
chmod 640 saves/second && { ((EUID != 0)) || chown 12:34 saves/second; }
facts=$(stat -c '%u:%g %a' saves/second)
"$hayrake" no --save link
same "$facts" "$(stat -c '%u:%g %a' saves/second)"
rm saves/*
seq 3000000 >many
for signal in INT TERM; do # the list takes long enough to compile, after the temporary file is made
    same "$signal 0 " "$(python3 -c 'import os, signal, subprocess, sys
number = signal.Signals["SIG" + sys.argv[2]]
run = subprocess.Popen([sys.argv[1], "-f", "many", "--save", "saves/new"],
                       preexec_fn=lambda: signal.signal(number, signal.SIG_DFL))
while not os.listdir("saves") and run.poll() is None:
    pass
run.send_signal(number)
print(sys.argv[2], run.wait() + number, " ".join(os.listdir("saves")))' "$hayrake" $signal)"
done
says 2 'at most 67108864 lines' "$hayrake" -f <(yes) text
says 2 'File too large' bash -c 'trap "" XFSZ; ulimit -f 100; "$0" -f numbers --save list.hay' "$hayrake"
same "list.hay $right" "$(echo list.hay*) $("$hayrake" -nbo --load list.hay text)"

echo "loose matching"
printf 'Zoe\xcc\x88 Li\nzo_ë\xc2\xa0 L1, Zoë\r\n  Li\nZoe Li\n' >names
loose=(-i --ignore-accents --ignore-spacing --translate '_=' --translate 'U+31=i')
prints $'1:0:Zoe\xcc\x88 Li' "$hayrake" -nbo --normalize 'Zoë Li' names
prints 1 "$hayrake" -c --normalize 'Zoë Li' names
prints '1 2 4' bash -c '"$@" | cut -d: -f1' - "$hayrake" -n "${loose[@]}" 'zoe li' names
prints 1 "$hayrake" -vc "${loose[@]}" 'zoe li' names
prints 2 "$hayrake" -xc "${loose[@]}" 'zoe li' names
# A match across a line end is none, and must not hide the one that it overlaps.
prints '2:b c' "$hayrake" -no --ignore-spacing -e 'a b' -e 'b c' <(printf 'a\nb c\n')
prints '* *, * *' "$hayrake" "${loose[@]}" --replace <(printf 'zoe li\t*\n') names
{ printf a && printf '\n%.0s' {1..300000} && printf 'b a \n\n'; } >wrapped
same $'* a \n\n.' "$("$hayrake" --ignore-spacing --replace <(printf 'a b\t*\n') wrapped && echo .)"
"$hayrake" "${loose[@]}" -e 'zoe li' --save loose.hay
prints 3 "$hayrake" -c --load loose.hay names
says 2 'must be given with --save' "$hayrake" --normalize --load list.hay names
says 1 'normalisation.*give --normalize' "$hayrake" 'Zoë Li' names
says 2 "term 2, '__', has only characters that" "$hayrake" --translate _= -e a -e __ names
says 2 "term 1, '__', has only" "$hayrake" --translate _= -e __ --save none.hay
LC_ALL=C says 2 'term 1,.*is not UTF-8' env LC_ALL=C "$hayrake" --normalize $'caf\xe9' names
says 2 'translate=ß=ss: it takes a character' "$hayrake" --translate=ß=ss a names
says 2 'translate=a=c: that character has another' "$hayrake" --translate=a=b --translate=a=c a names
prints 4 "$hayrake" --ignore --no --cou L names # as release 0.3.0 let them be cut short

echo "what the library can do"
prints 'x.evil.example' "$hayrake" -w --word-chars=- evil.example <<<$'not-evil.example\nx.evil.example'
prints a_b "$hayrake" -w --non-word-chars=_ b <<<a_b
says 2 'need -w' "$hayrake" --word-chars=- a text
says 1 'without spaces.*--unsplit-words' "$hayrake" -w 天气 <<<今天天气好
prints '天气 java' "$hayrake" -o --unsplit-words -e 天气 -e java -e script <<<'今天天气好 java编程 javascript'
prints '0:aa 1:aa 1:aab' "$hayrake" -ob --overlapping -e aa -e aab <<<aaab
prints pw-blue7green "$hayrake" -o --merged -e pw-blue7 -e 7green <<<k=pw-blue7green
same 'k=*' "$("$hayrake" --merged --replace-with '*' -e pw-blue7 -e 7green <<<k=pw-blue7green)"
says 2 'cannot be replaced' "$hayrake" --overlapping --replace-with '*' a text
printf 'classic\nass\n' >spared && echo classic >allowed
prints 'CLASSIC X' "$hayrake" -i --allow allowed --replace-with X ass <<<'CLASSIC ass'
prints 2:ass "$hayrake" -n --allow allowed ass <<<$'classic\nass'
same 1 "$("$hayrake" --allow spared ass <<<ass || echo $?)"
prints 'classic X' "$hayrake" --allow allowed --replace <(printf 'ass\tX\n') <<<'classic ass'
"$hayrake" --allow allowed --replace-with X ass --save allowed.hay
prints 'classic X' "$hayrake" --load allowed.hay <<<'classic ass'
prints 'café 😀 zoë -' bash -c '"$0" --load list.hay --replace-with - <<<cola | xargs echo café 😀 zoë' "$hayrake"
prints '2 café 2 😀 4 zoë 2 cola 0 tea' "$hayrake" -i --count-terms -f list -e tea text text
says 2 'must be given with --save' "$hayrake" --merged --load list.hay text

echo "errors"
says 2 'option -E is not supported' "$hayrake" -iE cola text
says 2 'option --perl-regexp is not supported' "$hayrake" --perl-regexp cola text
says 2 'option -E is not supported' "$hayrake" --color=never -Ei cola text
says 2 'option --count=3 is not supported' "$hayrake" --count=3 cola text
says 2 'option -f needs an argument' "$hayrake" cola -f
says 2 "invalid max count 'x'" "$hayrake" -m x cola text
says 2 'absent: No such file' "$hayrake" -f absent text
says 2 'write error: No space left' bash -c '"$0" cola text >/dev/full' "$hayrake"
mkdir folder && cp text folder
prints folder/text bash -c '"$0" -rl cola folder <&-' "$hayrake"
says 2 'standard input.*Bad file descriptor' bash -c '"$0" -f list <&-' "$hayrake"
prints '' bash -c '"$0" -q cola text >&-' "$hayrake"
says 2 'input file is also the output' bash -c '"$0" cola list >>list' "$hayrake"
same 1 "$({ "$hayrake" 1 numbers | head -n 1; } 2>&1)"
same 1 "$({ trap '' PIPE && "$hayrake" 1 numbers | head -n 1; } 2>&1)"
same 1 "$("$hayrake" --version | grep -cE '^hayrake [0-9]+\.[0-9]+\.[0-9]+$')"
for option in $("$hayrake" --help | grep -oE -- '--[a-z-]+' | sort -u); do
    grep -qF -- "${option//-/\\-}" "$here/../../cli/hayrake.1"
    same "$option 0" "$option $?"
done

echo "pipes, and long lines"
for flags in -n -vn -ob -xc; do # most lines match, and then few
    same "$(grep -F $flags -e 1 -e 22 numbers | cksum)" "$("$hayrake" $flags -e 1 -e 22 numbers | cksum)"
done
# first_line COMMAND...: what it prints while it still waits for the end of the pipe `to`.
first_line() {
    local line=
    "$@" >from &
    {
        read -r -t 20 line # the time limit only ends a failure
        : >to
        cat >/dev/null
    } <from
    wait
    echo "${line%$'\r'}"
}
mkfifo to from
same cola "$(first_line bash -c '{ echo cola && cat to; } | "$0" cola' "$hayrake")"
same 'last cola' "$(first_line bash -c 'cat to | "$0" -h cola text -' "$hayrake")"
on_terminal=(python3 -c 'import pty, sys; pty.spawn(sys.argv[1:])')
same 'last cola' "$(first_line "${on_terminal[@]}" "$hayrake" -h cola text to </dev/null)"
prints '30000000:cola' "$hayrake" -bo cola < <(head -c 30000000 /dev/zero | tr '\0' x && printf cola)
for width in 1 63 64 65 98303 98304 98305 200001; do # an unfinished line is carried to the next read
    { echo a && for _ in 1 2 3; do printf '%*s\n' "$width" 1 && seq 20000; done; } >lines
    same "$(grep -Fnb 1 lines | cksum)" "$("$hayrake" -nb 1 lines | cksum)"
    same "$(grep -Fnb 1 lines | cksum)" "$(dd bs=999 status=none <lines | "$hayrake" -nb 1 | cksum)"
done
prints y "$hayrake" -m1 y < <(yes)
prints '10 | 11' bash -c '{ "$0" -m1 10 && echo "|" && head -n 1; } <numbers' "$hayrake"
# A search that began again at each match would compare a million bytes, a million times.
head -c 2000000 /dev/zero | tr '\0' a >run && { echo a && head -c 1000000 run && echo b; } >near
same 2000000 "$(timeout 300 "$hayrake" -of near run | wc -l)"

echo "a deep tree"
python3 -c 'import os
for _ in range(2500):
    os.mkdir("deep")
    os.chdir("deep")
open("end", "w").write("cola")'
prints 1 bash -c 'ulimit -n 20 && "$0" -rhc cola deep' "$hayrake"

finish
