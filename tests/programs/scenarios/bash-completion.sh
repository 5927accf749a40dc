exec 2>&1
shopt -s extglob
. /usr/share/bash-completion/bash_completion
mkdir -p work/folder work/.ssh && cd work && touch notes.txt 'two words.tar' data.gz
printf 'all:\ninstall: all\nclean:\n' > Makefile
tar -cf pack.tar notes.txt
for line in 'tar --ex' 'tar -xf pa' 'make ' 'gzip -d da' 'cd f' 'kill -s US' 'find . -ty' 'chown roo' 'export HOM' 'ssh -o Pro'; do
  read -ra COMP_WORDS <<< "$line"
  [[ $line == *' ' ]] && COMP_WORDS+=('')
  COMP_LINE=$line COMP_POINT=${#line} COMP_CWORD=$((${#COMP_WORDS[@]} - 1)) COMPREPLY=()
  complete -p "$COMP_WORDS" &> /dev/null || __load_completion "$COMP_WORDS"
  [[ $(complete -p "$COMP_WORDS") =~ -F\ ([^ ]+) ]] && "${BASH_REMATCH[1]}" "$COMP_WORDS" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
  echo "$line: $(printf '%s\n' "${COMPREPLY[@]}" | sort | tr '\n' ,)"
done
complete -p | sort
declare -f
