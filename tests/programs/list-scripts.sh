# Prints each sh or bash script under the given folders that this shell can parse.
{
  find "$@" -type f -size -2048k \( -name '*.sh' -o -name '*.bash' -o -path '*/bash-completion/*' \)
  find "$@" -type f -size -2048k -perm -u+x -exec awk '/^#!.*[\/ ](ba|da)?sh([ \t]|$)/ { print FILENAME } { nextfile }' {} +
} 2> /dev/null | sort -u | while IFS= read -r script; do
  "$BASH" -n "$script" 2> /dev/null && printf '%s\n' "$script"
done
