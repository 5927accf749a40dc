# Writing a log, then summing it up with regular expressions and printing a table.
methods=(GET POST PUT DELETE) log=
for ((i = 0; i < 6000; i++)); do
  printf -v line '10.0.%d.%d - [%02d:%02d] "%s /api/v%d/item/%d" %d %d' \
    $((i % 5)) $((i % 23)) $((i / 60 % 24)) $((i % 60)) "${methods[i % 4]}" $((i % 3)) $i $((i % 17 ? 200 : 503)) $((i * 37 % 9000))
  log+=$line$'\n'
done
shape='^([0-9.]+) - \[([0-9]+):[0-9]+\] "([A-Z]+) ([^"]*)" ([0-9]{3}) ([0-9]+)$'
typeset -A hits bytes
failures=0
while IFS= read -r line; do
  [[ $line =~ $shape ]] || continue
  IFS=/ read -r _ _ version _ <<< "${BASH_REMATCH[4]}"
  key="${BASH_REMATCH[3]} $version"
  hits[$key]=$((${hits[$key]:-0} + 1))
  bytes[$key]=$((${bytes[$key]:-0} + BASH_REMATCH[6]))
  if [[ ${BASH_REMATCH[5]} == 5* ]]; then failures=$((failures + 1)); fi
done <<< "$log"
for method in "${methods[@]}"; do
  printf '%-8s %6d %10d\n' "$method" "${hits[$method v1]}" "${bytes[$method v1]}"
done
echo "$failures failures"
