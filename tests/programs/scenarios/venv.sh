exec 2>&1
python3 -m venv --without-pip 'my env'
PS1='$ ' before=$PATH
source 'my env/bin/activate'
echo "$VIRTUAL_ENV|$PS1|${PATH%%:*}"
command -v python
python -c 'import sys; print(sys.prefix)'
declare -f deactivate
deactivate
[[ $PATH == "$before" ]]; echo "$? ${VIRTUAL_ENV-unset} $PS1 $(type -t deactivate)"
