# A recursive-descent parser that flattens JSON into an associative array.
typeset -A flat
function skip_blanks { while [[ ${text:at:1} == [[:space:]] ]]; do ((at++)); done; }
function parse_string {
  local rest=${text:at+1:80}
  REPLY=${rest%%\"*}
  ((at += ${#REPLY} + 2))
}
function parse_value {
  local path=$1 index=0
  skip_blanks
  case ${text:at:1} in
    '{')
      until [[ ${text:at++:1} == '}' ]]; do
        skip_blanks; parse_string; ((at++))
        parse_value "$path.$REPLY"; skip_blanks
      done ;;
    '[')
      until [[ ${text:at++:1} == ']' ]]; do parse_value "$path.$((index++))"; skip_blanks; done ;;
    '"') parse_string; flat[$path]=$REPLY ;;
    *)
      local word=${text:at:20}
      word=${word%%[^a-z0-9.]*}
      flat[$path]=$word at=$((at + ${#word})) ;;
  esac
}
for ((id = 0; id < 400; id++)); do
  text="{\"id\": $id, \"name\": \"service $id\", \"ports\": [80, 443, $((8000 + id))], \"probe\": {\"on\": true, \"path\": \"/up\"}}"
  at=0
  parse_value "s$id"
done
echo "${#flat[@]} ${flat[s399.ports.2]} ${flat[s7.probe.path]}"
