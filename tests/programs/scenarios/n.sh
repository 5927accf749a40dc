exec 2>&1
export N_PREFIX=$HOME/prefix
n=$NODE_MODULES/n/bin/n
for version in 18.19.0 20.9.0 20.11.1; do
  mkdir -p "$N_PREFIX/n/versions/node/$version"/{bin,lib,include,share}
  printf '#!/usr/bin/env bash\necho "v%s" "$@"\n' $version > "$N_PREFIX/n/versions/node/$version/bin/node"
  chmod +x "$N_PREFIX/n/versions/node/$version/bin/node"
done
"$n" ls
"$n" --offline which 20
"$n" --offline run 18 'a b'
echo 20.9 > .nvmrc
"$n" --offline exec auto node
"$n" --offline which 7; echo "status $?"
"$n" rm 18.19.0 && "$n" ls
"$n" --help
