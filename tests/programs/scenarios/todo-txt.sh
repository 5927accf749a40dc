exec 2>&1
printf 'export TODO_DIR=~ TODO_FILE=~/todo.txt DONE_FILE=~/done.txt REPORT_FILE=~/report.txt\n' > config
todo() { bash /usr/bin/todo-txt -d config -f "$@"; echo "status $?"; }
todo add 'Write the manual +docs @desk'
todo addm $'Pay the rent & bills @home\nMend the "gate" +garden'
todo pri 2 A
todo append 3 'before winter'
todo replace 1 'Read the manual +docs'
todo ls
todo -p ls +garden
todo listproj
todo del 1
todo depri 9
todo shorthelp
