declare -A positions=([major]=0 [minor]=1 [patch]=2)

# Splits a version into an array.
#
# Usage: version_split VERSION ARRAY_NAME
version_split() {
  local -n _parts=$2
  IFS=. read -ra _parts <<< "${1#v}"
}

# Prints the next version.
#
# Usage: version_bump VERSION major|minor|patch
version_bump() {
  local parts i position=${positions[$2]}
  [[ $position ]] || { echo "unknown part: $2" >&2; return 2; }
  version_split "$1" parts
  ((parts[position]++))
  for ((i = position + 1; i < 3; i++)); do parts[i]=0; done
  local IFS=.
  echo "${parts[*]}"
}

# Succeeds if the version has the form 1.2.3.
version_valid() {
  [[ $1 =~ ^v?[0-9]+(\.[0-9]+){2}$ ]]
}
