# Option parsing, logging and formatted output, as in a command-line tool.
function log {
  local level=$1
  shift
  [ "$level" = debug ] && [ -z "$verbose" ] && return 0
  printf '[%-5s] %s\n' "$level" "$*"
}
function deploy {
  local target= count=1 verbose=
  while [ $# -gt 0 ]; do
    case $1 in
      --target=*) target=${1#*=} ;;
      -n) count=$2; shift ;;
      -v) verbose=1 ;;
      *) break ;;
    esac
    shift
  done
  log debug "options parsed for $target"
  log info "deploying $# files to ${target:-nowhere}"
  printf '%-12s %5d %8.2f %04x\n' "$target" "$count" "$count.5" "$count"
  for file in "$@"; do echo "  ${file##*/} -> $target/${file%.*}"; done
}
for ((i = 0; i < 3000; i++)); do
  deploy --target=host$((i % 9)) -n $i a/b.txt c/d.conf
done > /dev/null
deploy -v --target=last x.y
