# shellcheck shell=bash
hello() { echo "hello $1"; }
