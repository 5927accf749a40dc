exec 2>&1
PATH=$PROGRAMS/usr/bin:$PATH
cat > sample.bats <<'BATS'
setup_file() { export SHARED=yes; }
setup() { count=2; }
teardown() { echo "cleaned $BATS_TEST_NUMBER" >> "$HOME/log"; }
helper() { [ "$1" = right ]; }

@test "passes" { [ $((count * 2)) -eq 4 ] && [ "$SHARED" = yes ]; }
@test "run captures status and lines" {
  run -3 bash -c 'echo one; echo two >&2; exit 3'
  [ "${lines[1]}" = two ]
}
@test "fails in a helper" {
  echo shown on failure
  helper wrong
}
@test "is skipped" { skip "not today"; false; }
BATS
sed -i '1i bats_require_minimum_version 1.5.0' sample.bats
bats --count sample.bats
bats --tap sample.bats; echo "status $?"
bats --formatter tap13 --filter passes sample.bats; echo "status $?"
cat log
