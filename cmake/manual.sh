#!/bin/sh
# SPDX-License-Identifier: MIT
# manual.sh PROGRAM TEMPLATE VERSION PAGE
# Writes PAGE and PAGE.gz: TEMPLATE, with PROGRAM's --help in place of the lines @USAGE@ and
# @OPTIONS@.
set -eu
program=$1 template=$2 version=$3 page=$4
converter=$(dirname "$0")/help-to-man.awk

help=$("$program" --help)
commands=$(printf '%s\n' "$help" | sed -n '/^Subcommands:/,/^$/s/^  \([a-z][a-z-]*\).*/\1/p')
{
    sed -e '/^@USAGE@$/,$d' -e "s/@VERSION@/$version/" "$template"
    printf '%s\n' "$help" | sed -n 's/^Usage: \([^ ]*\) /.B \1\n/p'
    sed -e '1,/^@USAGE@$/d' -e '/^@OPTIONS@$/,$d' "$template"
    printf '%s\n' "$help" | awk -f "$converter"
    [ -z "$commands" ] || echo .SH COMMANDS
    for command in $commands; do
        help=$("$program" "$command" --help)
        printf '%s\n' "$help" | awk -v command="$command" -f "$converter"
    done
    sed '1,/^@OPTIONS@$/d' "$template"
} >"$page"
gzip -9nc "$page" >"$page.gz"
