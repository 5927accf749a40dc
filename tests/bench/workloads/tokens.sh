# A character-by-character JSON tokenizer.
# bash forks
json='['
for ((i = 0; i < 500; i++)); do json+="{\"id\": $i, \"name\": \"item $i\", \"tags\": [true, null]},"; done
json+='0]'
strings=0 numbers=0 depth=0 deepest=0 token= in_string=false
for ((at = 0; at < ${#json}; at++)); do
  char=${json:at:1}
  if $in_string; then
    if [ "$char" = '"' ]; then
      in_string=false
      ((strings += 1))
    else
      token+=$char
    fi
    continue
  fi
  case "$char" in
    '"') in_string=true token= ;;
    [0-9]) [[ ${json:at+1:1} == [0-9] ]] || let numbers++ ;;
    '{' | '[') ((++depth > deepest)) && deepest=$depth ;;
    '}' | ']') depth=$((depth - 1)) ;;
  esac
done
echo "$strings $numbers $deepest $token"
