# String helpers as libraries write them: URL encoding, slugs, trimming and version comparison.
function url_encode {
  local text=$1 i c
  REPLY=
  for ((i = 0; i < ${#text}; i++)); do
    c=${text:i:1}
    case $c in
      [a-zA-Z0-9.~_-]) REPLY+=$c ;;
      *) printf -v c '%%%02X' "'$c"; REPLY+=$c ;;
    esac
  done
}
function trim {
  REPLY=${1#"${1%%[![:space:]]*}"}
  REPLY=${REPLY%"${REPLY##*[![:space:]]}"}
}
function is_newer {
  local IFS=. i
  local -a left=($1) right=($2)
  for i in 0 1 2; do
    ((10#${left[i]} > 10#${right[i]})) && return 0
    ((10#${left[i]} < 10#${right[i]})) && return 1
  done
  return 1
}
newest=0.0.0 total=0 seen=
for ((n = 0; n < 1500; n++)); do
  trim "   Release $n: fixes & more/less  "
  slug=${REPLY//[^[:alnum:]]/-}
  url_encode "$REPLY"
  total=$((total + ${#REPLY} + ${#slug}))
  version=$((n % 7)).0$((n % 10)).$((n % 31))
  if is_newer "$version" "$newest"; then newest=$version; fi
  [[ " $seen " == *" $((n % 40)) "* ]] || seen+=" $((n % 40))"
done
echo "$total $newest ${#seen} $slug $REPLY"
