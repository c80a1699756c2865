#!/bin/sh
# Each input is JSON in the environment, so the dataset's path comes in quotes.
set -eu
folder=${LEVELS#\"}
file=${folder%\"}/levels.txt

case $1 in
highest) echo "level: $(sort -n "$file" | tail -n 1)" ;;
above) awk -v mark="$MARK" '$1 > mark' "$file" >"${TANGOR_RESULT:-/result}/levels.txt" ;;
esac
