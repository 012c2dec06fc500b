#!/usr/bin/env bash
# Usage: transcript.sh NDTOPO FILE.test [--update]
#
# Replays a transcript in an empty folder and compares the result with it. In a transcript,
# "$ " starts a shell command and "> " continues it; its output follows, standard error included,
# and then "[N]" if its status was not 0. Lines that start with "#", and empty ones, are comments:
# empty lines of output are left out. $DATA is tests/cli/data and $EXAMPLES is docs/examples.
# --update rewrites the transcript instead; read the change before you keep it.
#
# FILE may also be a page of the manual, whose `console` blocks are then the transcript.
set -euo pipefail

here=$(dirname "$(realpath "$0")")
transcript=$(realpath "$2")
PATH=$(dirname "$(realpath "$1")"):$PATH
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export DATA=$here/data EXAMPLES=$here/../../docs/examples LC_ALL=C
mkdir "$scratch/work"
cd "$scratch/work"
if [[ $transcript == *.md ]]; then
    ln -s "$here/../../docs" docs
    awk '/^```/ { inside = $0 == "```console"; next } inside && length' "$transcript" >../page
    transcript=$scratch/page
fi

pending=
run_pending() {
    local status=0
    [[ -n $pending ]] || return 0
    bash -o pipefail -c "$pending" </dev/null >"$scratch/output" 2>&1 || status=$?
    awk 'length' "$scratch/output"
    ((status == 0)) || echo "[$status]"
    pending=
}

while IFS= read -r line; do
    if [[ -n $pending && $line == '> '* ]]; then
        pending+=$'\n'${line:2}
        printf '%s\n' "$line"
        continue
    fi
    run_pending
    case $line in
    '$ '*) pending=${line:2} ;;
    '#'* | '') ;;
    *) continue ;;
    esac
    printf '%s\n' "$line"
done <"$transcript" >"$scratch/actual"
run_pending >>"$scratch/actual"

if [[ ${3:-} == --update ]]; then
    cp "$scratch/actual" "$transcript"
else
    grep -q '^\$ ' "$transcript"
    diff -u "$transcript" "$scratch/actual"
fi
