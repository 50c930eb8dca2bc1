#!/usr/bin/env bash
# usage: examples.sh SEARCH KEYWORDS
search=$1
keywords=$2
# shellcheck source=tests/cli/assert.sh
source "$(dirname "$0")/assert.sh"

printf 'cocacola, strand\n' >text
prints '0 4' "$search" co text
prints '0 4' "$search" co <text
same 1 "$("$search" tea text || echo $?)"
# Across the border of its chunks, and far into a pipe.
prints '65535 10065537' "$search" ab \
    < <(head -c 65535 /dev/zero; printf ab; head -c 10000000 /dev/zero; printf ab)
says 2 usage "$search"
says 2 'empty' "$search" '' text
says 2 'No such file' "$search" co absent
says 2 'directory' "$search" co .

printf 'and\nstrand\ncola\n' >clean
printf '\xef\xbb\xbfand\r\n\r\nstrand\r\ncola' >saved
iconv -t UTF-16 clean >wide
prints '4 cola 10 strand 13 and' "$keywords" clean text
prints '4 cola 10 strand 13 and' "$keywords" saved <text
same 1 "$("$keywords" clean /dev/null || echo $?)"
prints '4 cola 10 strand 13 and' "$keywords" wide text
says 2 'compressed.*zcat' "$keywords" <(gzip <clean) text
says 0 "'cola ' .* white space" "$keywords" <(printf 'and\ncola \n') text
says 2 'empty' "$keywords" /dev/null text
says 2 'No such file' "$keywords" absent text
says 2 'directory' "$keywords" clean .
says 2 'both be standard input' "$keywords" - <clean

# first_line COMMAND...: what it prints of `text` while its input is still open. The time limit only
# ends a failure.
first_line() {
    local line=
    rm -f to from
    mkfifo to from
    "$@" <to >from 2>&1 &
    {
        cat text >&3
        read -r -t 20 line
    } 3>to <from
    wait
    echo "$line"
}
same 10 "$(first_line "$search" strand)"
same $'10\tstrand' "$(first_line "$keywords" <(echo strand))"
# A warning does not wait for the end either.
printf 'cocacola %.0s' {1..100} | gzip >text
same 'search: standard input is searched as it is' "$(first_line "$search" strand | cut -d, -f1)"

finish
