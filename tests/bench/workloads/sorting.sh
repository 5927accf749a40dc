# Merge sort with slices and appends, then a bubble sort in place.
function merge_sort {
  if (($# <= 1)); then
    sorted=("$@")
    return
  fi
  local half=$(($# / 2)) i=0 j=0
  local -a left right
  merge_sort "${@:1:half}"
  left=("${sorted[@]}")
  merge_sort "${@:half+1}"
  right=("${sorted[@]}")
  sorted=()
  while ((i < ${#left[@]} && j < ${#right[@]})); do
    if [[ ${left[i]} -le ${right[j]} ]]; then sorted+=("${left[i++]}"); else sorted+=("${right[j++]}"); fi
  done
  sorted+=("${left[@]:i}" "${right[@]:j}")
}
seed=7 numbers=()
for ((n = 0; n < 2500; n++)); do
  seed=$(((seed * 1103515245 + 12345) % 2147483648))
  numbers+=($((seed % 10000)))
done
merge_sort "${numbers[@]}"
few=("${numbers[@]:0:200}")
for ((i = 0; i < ${#few[@]}; i++)); do
  for ((j = 0; j < ${#few[@]} - i - 1; j++)); do
    if [ ${few[$j]} -gt ${few[$((j + 1))]} ]; then
      swap=${few[$j]}
      few[$j]=${few[$((j + 1))]}
      few[$((j + 1))]=$swap
    fi
  done
done
echo "${sorted[0]} ${sorted[1250]} ${few[100]}"
