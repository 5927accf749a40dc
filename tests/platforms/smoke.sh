#!/usr/bin/env bash
# Touches each thing that differs between Unixes. Its output must be what bash prints.
# shellcheck disable=SC2016
set -u
folder=$(mktemp -d) || exit
trap 'rm -rf "$folder"' EXIT
cd "$folder" || exit

echo '# files'
printf 12345 >file
ln -s file link
mkdir old
[[ -s file && -L link && link -ef file && -d old && -c /dev/null ]] && echo ./* ~root
(cd old && mv ../old ../new && mkdir ../old && : >made && /bin/ls && echo ../*/made)
mkfifo fifo
echo 'through a FIFO' >fifo &
while read -r line; do echo "$line"; done <fifo
/bin/sleep 0.3 | { read -r -t 0.01; echo "read: $?"; }

echo '# programs'
/bin/sh -c 'echo "descriptor 3" >&3; exit 7' 3>&1
echo "status: $?"
/bin/cat <(echo substituted)
echo 'echo "no first line"' >plain
chmod +x plain
./plain
(umask 077; ./plain; ./file 2>/dev/null; echo "not executable: $?")
(umask 027; ulimit -n 50; /bin/sh -c 'umask; ulimit -n')
(trap '' TERM; /bin/sh -c 'kill $$; echo "TERM is ignored"')
/bin/sh -c 'kill -INT $$; echo "a job ignores INT"' &
wait

echo '# statuses'
wrong=0
for _ in {1..300}; do
  /bin/true || ((++wrong))
done
echo "$wrong of 300 were wrong"
{ /bin/sh -c 'kill -USR1 $$'; } 2>/dev/null
kill -l "$?"

echo '# ids'
trap 'echo trapped' USR1
(/bin/sh -c "kill -USR1 $$"; :)
{ read -r <fifo; } &
/bin/sh -c "kill -0 $! && kill $!"
wait "$!"
echo "job: $?"

echo '# deep recursion'
descend() { if (($1 < 3000)); then descend $(($1 + 1)); else echo "$1"; fi; }
descend 0
