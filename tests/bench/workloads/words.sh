# Splitting text into words, counting them, and calling small helpers through $(...).
sentence='the quick brown fox jumps over the lazy dog and runs far away'
typeset -A counts
function shout { echo "$1!"; }
for ((round = 0; round < 3000; round++)); do
  for word in $sentence w$((round % 300)); do
    counts[$word]=$((${counts[$word]:-0} + 1))
  done
  set -- $sentence
  eval "slot_$((round % 20))=\$$((round % 9 + 1))"
  ((round % 100)) || loud=$(shout "$slot_0")
done
echo "${#counts[@]} ${counts[the]} $loud"
