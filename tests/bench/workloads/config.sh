# Parsing an INI text line by line into an associative array.
text=
for ((s = 0; s < 60; s++)); do
  text+="[section $s]"$'\n'"# a comment"$'\n'
  for key in host port user path retries; do text+="  $key = \"value-$s-$key\"  ; note"$'\n'; done
done
function trim {
  trimmed=${1#"${1%%[![:space:]]*}"}
  trimmed=${trimmed%"${trimmed##*[![:space:]]}"}
}
typeset -A settings
for ((round = 0; round < 12; round++)); do
  while IFS= read -r line; do
    trim "${line%%;*}"
    case $trimmed in
      '' | \#*) continue ;;
      \[*\]) section=${trimmed:1:${#trimmed}-2} ;;
      *=*)
        IFS='=' read -r key value <<< "$trimmed"
        trim "$key" && key=$trimmed
        trim "$value" && value=${trimmed//\"/}
        settings[${section// /_}.$key]=$value
        ;;
    esac
  done <<< "$text"
done
echo "${#settings[@]} ${settings[section_7.port]}"
