exec 2>&1
export RBENV_ROOT=$HOME/.rbenv
for version in 2.7.8 3.2.2; do
  mkdir -p "$RBENV_ROOT/versions/$version/bin"
  printf '#!/usr/bin/env bash\necho "ruby %s $*"\n' $version > "$RBENV_ROOT/versions/$version/bin/ruby"
  chmod +x "$RBENV_ROOT/versions/$version/bin/ruby"
done
eval "$(rbenv init - bash)"
rbenv global 3.2.2
mkdir project && cd project && rbenv local 2.7.8
rbenv versions
ruby 'a b'
rbenv shell 3.2.2 && rbenv which ruby
RBENV_VERSION=9 rbenv version; echo "status $?"
rbenv help local
declare -f
