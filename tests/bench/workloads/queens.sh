# Backtracking recursion over arrays: the eight queens.
size=8 solutions=0
function is_safe {
  local row=$1 column=$2 earlier
  for ((earlier = 0; earlier < row; earlier++)); do
    if [ "${board[earlier]}" -eq "$column" ]; then return 1; fi
    if ((board[earlier] - column == row - earlier || column - board[earlier] == row - earlier)); then return 1; fi
  done
  return 0
}
function place {
  local row=$1 column
  if [[ $row -eq $size ]]; then
    solutions=$((solutions + 1))
    return
  fi
  for ((column = 0; column < size; column++)); do
    if is_safe "$row" "$column"; then
      board[row]=$column
      place $((row + 1))
    fi
  done
}
place 0
echo "$solutions"
