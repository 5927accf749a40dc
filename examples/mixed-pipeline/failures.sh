# Reads an access log, and prints "path,count,owner" for each path that failed. `owner` is a PowerShell command.
awk '$3 >= 500 { print $2 }' | sort | uniq -c | while read -r count path; do
  echo "$path,$count,$(owner "$path")"
done
