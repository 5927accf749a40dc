#!/bin/bash
# Prints each descriptor's number and what it holds.
for number; do
  { : <&"$number"; } 2>/dev/null || { echo "cannot read descriptor $number: Bad file descriptor" >&2; exit 1; }
  printf '%s: ' "$number"
  head -c 1024 <&"$number"
done
