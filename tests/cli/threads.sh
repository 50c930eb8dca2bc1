#!/usr/bin/env bash
# With several threads, the command must print just what it does with one. tests/platforms also runs
# this under ThreadSanitizer.
# usage: threads.sh COMMAND
hayrake=$1
# shellcheck source=tests/cli/assert.sh
source "$(dirname "$0")/assert.sh"
export LC_ALL=C.UTF-8

mkdir -p tree/{a,b,c}
seq 800000 >large # long enough to be mapped
{ cat large && printf 'x\0\n' && cat large; } >tree/b/binary-later
{ seq 200000 | tr '\n' ' ' && echo && cat large; } >tree/c/long-line
gzip -1 <large >tree/a/large.gz
iconv -t UTF-16 large >tree/c/wide
for n in {1..200}; do
    seq "$n" 7 3000 >"tree/a/$n"
    printf 'cafe\xcc\x81 %s\n' "$n" >"tree/b/$n"
done
ln -s absent tree/c/broken

# outcome THREADS ARGUMENTS: its output with its messages, and its exit status.
outcome() { { "$hayrake" -j "$@" 2>&1; echo $?; } | cksum; }

while read -ra flags; do
    for paths in large 'tree/a/large.gz large' '-R tree'; do
        # shellcheck disable=SC2086 # it may have two words
        same "$(outcome 1 "${flags[@]}" $paths)" "$(outcome 5 "${flags[@]}" $paths)"
    done
done <<'END'
-n -e 9999 -e café
-C2 -b 0000
-vc 1
-m 30000 -A1 -n 99
-l 399999
-q 399999
--json 1234
--count-terms -e 77 -e 123
--replace-with=- 00
END

# The output is many times what the threads may hold, and nothing reads it yet.
if [[ -z ${UNDER_SANITIZER:-} ]]; then
    mkfifo stalled
    # shellcheck disable=SC2046 # one word each
    "$hayrake" -j 5 -H '' $(yes large | head -n 50) >stalled &
    exec 3<stalled
    # Each thread ends up asleep. The limit only ends a failure.
    for _ in {1..600}; do
        [[ $(cut -d' ' -f3 /proc/$!/task/*/stat | sort -u) != S ]] || break
        sleep 0.1
    done
    same 1 "$(awk '/VmHWM/ { print $2 < 100000 }' /proc/$!/status)"
    same 40000000 "$(wc -l <&3)"

    # A log may be cut short under the search. This one waits for its reader meanwhile.
    for flags in -n '-a -B2' '-z'; do
        cp large shrinking
        [[ $flags != -z ]] || tr '\n' '\0' <large >shrinking
        # shellcheck disable=SC2086 # it may have two words
        "$hayrake" -h $flags -e 1 -e last shrinking <(echo last) >stalled 2>err &
        { head -c 500000 >/dev/null && : >shrinking && tail -c 9 >out; } <stalled
        wait $!
        same '2 1 last' "$? $(grep -c 'cut short' err) $(grep -ao last out)"
    done
fi

finish
