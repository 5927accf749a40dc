exec 2>&1
cat > configure.ac <<'AC'
AC_INIT([sample], [1.0])
AC_CONFIG_MACRO_DIRS([m4])
LT_INIT
AC_OUTPUT
AC
sh /usr/bin/libtoolize --copy --install
cat m4/*.m4 > aclocal.m4 && autoconf
export CONFIG_SHELL=$(command -v bash)
bash ./configure > /dev/null; echo "status $?"
echo 'int answer(void) { return 42; }' > answer.c
echo 'int answer(void); int main(void) { return answer(); }' > main.c
bash ./libtool --mode=compile gcc -c answer.c
bash ./libtool --mode=link gcc -o libanswer.la answer.lo -rpath /opt/lib -version-info 3:1:2
bash ./libtool --mode=link gcc -o main main.c libanswer.la
bash ./main; echo "status $?"
cat libanswer.la
