#!/usr/bin/env bash
# The command on files and lists as people keep them: compressed, in other encodings, or as published.
# usage: files.sh COMMAND
hayrake=$1
# shellcheck source=tests/cli/assert.sh
source "$(dirname "$0")/assert.sh"
export LC_ALL=C.UTF-8

# silently WORDS COMMAND...: as prints, and with nothing on standard error.
silently() { same "$1" "$("${@:2}" 2>&1 | tr -d '\r' | xargs)"; }

echo "compression"
seq 200000 >numbers
right=$(grep -nF 9999 numbers | xargs)
for packer in gzip zstd xz bzip2; do
    $packer -1 <numbers >packed
    silently "$right" "$hayrake" -n 9999 packed
    silently "$right" "$hayrake" -n 9999 <(dd bs=777 status=none <packed)
    { head -n 5 numbers | $packer && $packer </dev/null && tail -n +6 numbers | $packer -1; } >joined
    silently "$right" "$hayrake" -n 9999 joined
    silently 99999 "$hayrake" -xf <(echo 99999 | $packer) numbers
    silently 1 "$hayrake" -c café <(echo café | iconv -t UTF-16 | $packer)
    says 2 "$packer data is truncated" "$hayrake" -c 9 <(head -c -5 packed)
    { head -c 300 packed && printf 'not what it was' && tail -c +316 packed; } >damaged
    says 2 "$packer data is (damaged|truncated)" "$hayrake" -c 9 damaged
    # What follows a whole member is text too.
    silently cola "$hayrake" cola <(echo cola | $packer && echo)
    silently 'cola more cola' "$hayrake" cola <(echo cola | $packer && echo more cola)
    says 0 'binary data after' "$hayrake" -c cola <(echo cola | $packer && tail -c +2 packed | head -c 20)
done
silently cola "$hayrake" cola <(printf '\x5e*M\x18\3\0\0\0abc' && echo cola | zstd) # a skippable frame
silently 0 "$hayrake" -c --encoding=none 199999 packed

echo "formats that are not decoded"
mkdir tree
printf 'PK\3\4\0cola' >tree/zip && printf '\4"M\30\0' >tree/lz4 && printf '\x1f\x9d\x90\0' >tree/Z
xz -Flzma <numbers >tree/lzma
printf '%%PDF-1.7\n\0' >tree/pdf && gzip <tree/zip >tree/zip.gz
for file in tree/*; do
    says 2 'only its bytes were searched' "$hayrake" -c cola "$file"
    says 2 'only its bytes were searched' "$hayrake" -c cola <"$file"
done
silently 'tree/zip tree/zip.gz' bash -c '"$@" | sort' - "$hayrake" -rl cola tree
silently 1 "$hayrake" -c --encoding=none cola tree/zip

echo "a file matches itself"
for text in 'a\r\nb\r\n' '\xef\xbb\xbfa\nb' 'a\n\n \n\t\nb\n\n' '\xef\xbb\xbf\r\n \r\n\r\na,\r\n#\r\n' '\n'; do
    printf '%b' "$text" >self
    same 1 "$("$hayrake" -xvf self self 2>&1 || echo $?)"
    iconv -t UTF-16 self >self-16
    same 1 "$("$hayrake" -xvf self-16 self-16 2>&1 || echo $?)"
done
silently 'b' "$hayrake" -xf <(printf 'b\r\n') <<<$'a\nb'
silently 2 "$hayrake" -cx --crlf -e a -e b <(printf '\xef\xbb\xbfa\r\nab\r\nb\r\n')
same $'B\r' "$("$hayrake" -x --crlf --replace-with B b <<<$'b\r')"
silently 0 "$hayrake" -cx a /dev/null
says 0 'CR line ends' "$hayrake" -xvf <(printf 'a\rb\r') <(printf 'a\rb\r')
silently '(5) 1-' "$hayrake" -x --translate='(=' --translate=')=' --translate=-= '(5) 1-' <<<$'(5) 1-\n(5) 12'

echo "each line is searched alone"
silently 1 "$hayrake" -wc --ignore-spacing 'foo ' <<<$'foo \nbar'
silently 1 "$hayrake" -wc --ignore-spacing ' foo' <<<$'x\n foo'
silently 1 "$hayrake" -c --normalize $'\xcc\x81a' <<<$'x\n\xcc\x81a'
silently 1 "$hayrake" -c --normalize ㅠㅠ <<<$'x\nㅠㅠ'
silently 1 "$hayrake" -c --normalize --translate='\n=' a <<<$'a\n\xcc\x81b'

echo "lists as they are published"
printf 'GET ads.example\nGET new york\nGET # other\n' >log
found='GET ads.example GET new york'
printf '#\n# Title: hosts\nads.example # seen, twice\nnew york\n' >comments
printf '# hosts\n0.0.0.0 ads.example\n127.0.0.1\tlocalhost # a, b\n' >hosts
printf 'ads.example\t12\nnew york\t7\n' >counts
printf 'ads.example,\r\nnew york,\r\n' >commas
printf '\xef\xbb\xbfid;term\r\n1;"ads.example"\r\n2;new york\r\n3;"a;""b"""\r\n' >sheet
printf ' ads.example\xc2\xa0\n\tnew york \n' >padded
says 0 'line 1 of comments .*--skip-comments' "$hayrake" -f comments log
silently "$found" "$hayrake" --skip-comments -f comments log
says 1 'columns.*--column=2' "$hayrake" --skip-comments -f hosts log
silently 'GET ads.example' "$hayrake" --skip-comments --column=2 -f hosts log
for list in counts commas; do
    says 1 'columns.*--column=1' "$hayrake" -f $list log
    silently "$found" "$hayrake" --column=1 -f $list log
done
silently "$found" "$hayrake" --column=2 -f sheet log
same 'a;"b"' "$("$hayrake" -o --column=2 -f sheet <<<'a;"b"')"
silently 'GET new york' "$hayrake" --column=2 --delimiter='|' -f <(echo '1|new york') log
says 0 'line 2 of .* has no column 2' "$hayrake" --column=2 -f <(printf '1,ads\n2\n3,x\n') log
says 2 'no line has a column 3' "$hayrake" --column=3 -f counts log
for list in 'ads.example,"a;b"\nnew york,"c;d"\n' 'ads.example,"see\nGET, too"\r\nnew york,x\r\n' \
    'new york\n"Paris, TX"\nads.example\n' '"ads.example"\r\n"new york"\r\n' '"x,1\nads.example,"2"\nnew york,3' \
    'ads.example,"a\nb\nc"\nnew york,"d\n\ne\nf"' 'Apt #1,x\nApt #2,y\nApt #3,z\nads.example,1\nnew york,2'; do
    silently "$found" "$hayrake" --column=1 -f <(printf '%b' "$list") log
done
silently 'GET # other' "$hayrake" --skip-comments --column=1 -f <(echo '"T # o",x # y') <<<$'GET # other\nT'
silently 'a b' "$hayrake" --column=1 -of <(printf 'a 1\nb 2\n"c"\n') <<<'a b'
silently key "$hayrake" --column=3 --skip-comments -of <(printf '1,"a\nb",key # c\n') <<<key
says 0 'line 1 of .* goes on' "$hayrake" -n --column=2 -f <(printf '1,"a\nb"\n2,c\n') <<<$'a\nb\nc'
same 3:c "$(<out)"
says 1 'line 1 of .* goes on' "$hayrake" --column=1 -f <(printf 'a\t"x\nb\ty\nc\t12"\n') <<<b
says 1 'white space.*--trim' "$hayrake" -f padded log
silently "$found" "$hayrake" --trim -f padded log
silently '' "$hayrake" --no-warnings -f counts log
silently '#tag Smith, J' "$hayrake" -f <(printf '#tag\nSmith, J\n') <<<$'#tag\nSmith, J'

echo "encodings"
echo 'un café' | iconv -t CP1252 >cp1252
says 1 'not UTF-8.*--encoding=' "$hayrake" café cp1252
silently '3:café' "$hayrake" -ob --encoding=CP1252 café cp1252
silently 'un café' "$hayrake" --list-encoding=CP1252 -f cp1252 <<<'un café'
yes 東京の天気 | head -n 50000 | iconv -t SHIFT_JIS | gzip >sjis.gz
silently 50000 "$hayrake" -cx --encoding=SHIFT_JIS 東京の天気 sjis.gz
silently 0:a "$hayrake" -b --encoding=UTF-16LE a <(printf '\xff\xfea\0')
says 0 'invalid in the encoding' "$hayrake" --encoding=SHIFT_JIS b <(printf 'a\xff\nb\n\x93')
says 2 "unknown encoding 'klingon'" "$hayrake" --encoding=klingon a log
for text in 'कल रात बारिश हुई थी और सड़क गीली है' 'あいう えお かきく けこ さしす'; do # their bytes are ASCII
    for order in LE BE; do
        echo "$text" | iconv -t UTF-16$order >unmarked
        says 0 "taken for UTF-16$order" "$hayrake" -c "${text%% *}" unmarked
    done
done
says 1 'may be UTF-16LE.*--encoding=UTF-16LE' "$hayrake" कल <(echo 'कल रात' | iconv -t UTF-16LE)
echo started | iconv -t UTF-16 >marked
for appended in 'ERROR\n' 'ERROR: disk\r\n' 'ERROR' 'é ERROR\n'; do
    says 1 'lines of ASCII or UTF-8 among its UTF-16' "$hayrake" ERROR <(cat marked && printf %b "$appended")
done
says 1 'among its UTF-16' "$hayrake" ERROR <(cat marked && seq -f 'ERROR %g' 10 18 && cat marked)
for appended in 'ERROR: the disk is full' $'ERROR 4\r'; do
    { seq 900 && iconv -t UTF-16LE <<<"$appended"; } >grown
    for flag in -F -a --json --count-terms --replace-with=X; do
        says 1 'goes on in UTF-16LE' "$hayrake" $flag ERROR grown
    done
done
says 1 'not UTF-8.*--list-encoding=' "$hayrake" -f cp1252 <<<'un café'
says 1 'mark of UTF-16LE, but is read as CP1252' "$hayrake" --list-encoding=CP1252 -f marked <<<started
says 1 'mark of UTF-8, but is read as CP1252' "$hayrake" --encoding=CP1252 b <<<$'\xef\xbb\xbfa'
silently started "$hayrake" --list-encoding=UTF-16 -f marked <<<started
same 12 "$(printf '%s\0' {a..l} | "$hayrake" -zc --no-warnings '')"
says 2 'takes no FILE' "$hayrake" --exclude-from=log -e a --save log
silently 2 "$hayrake" -c 上 <(printf '今天早上\n晚上好' | iconv -t UTF-16)
says 1 'no-break space.*--ignore-spacing' "$hayrake" 'new york' <<<$'in new\xc2\xa0york'
says 1 'no-break space.*--ignore-spacing' "$hayrake" -f <(echo $'new\xc2\xa0york') <<<'new york'
silently 1 "$hayrake" -c --ignore-spacing 'new york' <<<$'in new\xc2\xa0york'

finish
