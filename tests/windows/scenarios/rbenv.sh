# Needs -PathStyle Posix: it walks up from $PWD by trimming.
exec 2>&1
export RBENV_ROOT=$HOME/.rbenv
PATH=$PROGRAMS/usr/lib/rbenv/libexec:$PATH
for version in 2.7.8 3.2.2; do
  mkdir -p "$RBENV_ROOT/versions/$version/bin"
  printf '#!/usr/bin/env bash\necho "ruby %s $*"\n' $version > "$RBENV_ROOT/versions/$version/bin/ruby"
  chmod +x "$RBENV_ROOT/versions/$version/bin/ruby"
done
eval "$(rbenv init - bash)"
rbenv global 3.2.2
ruby 'with no file above'
mkdir -p project/a/b && cd project && rbenv local 2.7.8 && cd a/b
rbenv version-name
ruby 'a b'
