exec 2>&1
. /usr/lib/git-core/git-sh-prompt
GIT_PS1_SHOWDIRTYSTATE=1 GIT_PS1_SHOWSTASHSTATE=1 GIT_PS1_SHOWUNTRACKEDFILES=1 GIT_PS1_SHOWUPSTREAM=verbose
show() { __git_ps1 '[%s]\n'; }
git init -q -b main repo && cd repo && show
echo 1 > file && show
git add file && show
git commit -qm first && git checkout -qb topic --track main && echo 2 > file && show
git stash -q && git commit -qm second --allow-empty && show
git checkout -q --detach && show
GIT_PS1_SHOWCOLORHINTS=1 __git_ps1 '\w' '\$ '; echo "$PS1"
declare -f
