exec 2>&1
. /usr/share/bash-completion/completions/git
git init -q -b main repo && cd repo && touch tracked && git add tracked && git commit -qm first
git branch topic; git tag v1; touch 'new file' other
for line in 'git che' 'git checkout ' 'git log --pre' 'git add ' 'git commit --am' 'git config core.auto' \
  'git diff main..t' 'git stash '; do
  read -ra COMP_WORDS <<< "$line"
  [[ $line == *' ' ]] && COMP_WORDS+=('')
  COMP_LINE=$line COMP_POINT=${#line} COMP_CWORD=$((${#COMP_WORDS[@]} - 1)) COMPREPLY=()
  __git_wrap__git_main
  echo "$line: $(printf '%s\n' "${COMPREPLY[@]}" | sort | tr '\n' ,)"
done
complete -p git
declare -f
