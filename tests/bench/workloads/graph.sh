# Grids and queues: breadth-first search through a maze, then an edit distance.
size=60
typeset -A wall distance
for ((y = 0; y < size; y++)); do
  for ((x = 0; x < size; x++)); do (((x * 7 + y * 13 + x * y) % 11 == 1)) && wall[$x,$y]=1; done
done
queue=(0,0) head=0 distance[0,0]=0
while [ $head -lt ${#queue[@]} ]; do
  cell=${queue[head++]}
  for step in '1 0' '0 1' '-1 0' '0 -1'; do
    read -r dx dy <<< "$step"
    x=$((${cell%,*} + dx)) y=$((${cell#*,} + dy))
    ((x < 0 || y < 0 || x >= size || y >= size)) && continue
    [[ -n ${wall[$x,$y]} || -n ${distance[$x,$y]} ]] && continue
    distance[$x,$y]=$((${distance[$cell]} + 1))
    queue+=("$x,$y")
  done
done
echo "${#queue[@]} ${distance[$cell]}"

a='the deployment finished without errors on every one of the staging hosts today'
b='a deploy has finished with some errors on several of the production hosts tonight'
for ((j = 0; j <= ${#b}; j++)); do above[j]=$j; done
for ((i = 1; i <= ${#a}; i++)); do
  row=($i)
  for ((j = 1; j <= ${#b}; j++)); do
    [ "${a:i-1:1}" = "${b:j-1:1}" ] && cost=0 || cost=1
    best=$((above[j - 1] + cost))
    ((above[j] + 1 < best)) && best=$((above[j] + 1))
    ((row[j - 1] + 1 < best)) && best=$((row[j - 1] + 1))
    row[j]=$best
  done
  above=("${row[@]}")
done
echo "${above[${#b}]}"
