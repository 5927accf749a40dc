exec 2>&1
mkdir -p .husky/_ node_modules/.bin
cp "$PROGRAMS/node_modules/husky/husky" .husky/_/h
printf '#!/usr/bin/env sh\n. "$(dirname "$0")/h"\n' > .husky/_/commit-msg
printf '#!/bin/sh\necho "lint $*"; grep -q "^fix:" "$2"\n' > node_modules/.bin/commitlint
chmod +x .husky/_/commit-msg node_modules/.bin/commitlint
echo 'commitlint --edit "$1"' > .husky/commit-msg
echo 'fix: it' > good; echo 'oops' > bad
hook=$PWD/.husky/_/commit-msg
[[ $OSTYPE == msys ]] && hook=$(cygpath -w "$hook")
"$hook" good; echo "status $?"
.husky/_/commit-msg bad; echo "status $?"
HUSKY=0 "$hook" bad; echo "status $?"
