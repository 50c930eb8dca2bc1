#!/usr/bin/env bash
# Two processes must save the same bytes for each of the conformance checks' problems. Their heaps
# and their code lie at other addresses, and the second has other bytes in its fresh memory.
# usage: same_bytes.sh CONFORMANCE
set -euo pipefail

first=$("$1" '' 5 | grep '^saved searchers')
second=$(MALLOC_PERTURB_=90 MALLOC_MMAP_THRESHOLD_=4096 "$1" '' 5 | grep '^saved searchers')
echo "$first"
echo "$second"
[[ $first == "$second" && $first != *0000000000000000 ]]
