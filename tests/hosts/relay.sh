#!/bin/sh
# relay.sh STEM COMMAND...: runs the command for relay.c, with its streams in files named for STEM.
stem=$1 name=${2##*[/\\]}
shift 2
PATH=$RELAY_PATH "${name%.exe}" "$@" <"$stem.in" >"$stem.out" 2>"$stem.err"
echo $? >"$stem.draft"
mv "$stem.draft" "$stem.status"
