exec 2>&1
mkdir -p 'node js/node_modules/npm/bin' yarn/bin
cp "$STAND_IN" 'node js/node'
install "$PROGRAMS"/node_modules/npm/bin/{npm,npx} 'node js'
install "$PROGRAMS/node_modules/yarn/bin/yarn" yarn/bin
touch 'node js'/node_modules/npm/bin/{npm,npx}-cli.js yarn/bin/yarn.js
PATH=$PWD/node\ js:$PWD/yarn/bin:$PATH
for tool in npm npx yarn; do
  [ -x "$(command -v $tool)" ] && $tool run 'a b' --prefix="$PWD/yarn"; echo "status $?"
done
