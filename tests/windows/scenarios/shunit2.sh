exec 2>&1
setUp() { value=3; }
oneTimeTearDown() { echo finished; }
testEquality() { assertEquals 3 "$value"; assertNotNull "$value"; assertContains abc b; }
testFailure() { assertEquals 'sum' 5 $((value + 1)); assertTrue '[ 1 -gt 2 ]'; }
testSkipping() { startSkipping; assertEquals 1 2; endSkipping; }
testFiles() { echo text > "$SHUNIT_TMPDIR/file"; assertSame text "$(cat "$SHUNIT_TMPDIR/file")"; }
. "$PROGRAMS/usr/share/shunit2/shunit2"
