exec 2>&1
flow() { sh /usr/bin/git-flow "$@"; echo "status $?"; }
export GIT_MERGE_AUTOEDIT=no
git init -q -b master repo && cd repo
flow init -d
flow feature start login
echo 1 > file && git add file && git commit -qm 'Add a file'
flow feature list -v
flow feature finish login
flow release start 1.0
flow release finish -m Release 1.0
flow feature finish missing
git log --all --graph --format='%s%d'
