exec 2>&1
cat > configure.ac <<'AC'
AC_INIT([sample], [1.0])
AC_CONFIG_HEADERS([config.h])
AC_ARG_ENABLE([extra], [AS_HELP_STRING([--enable-extra], [build more])], [AC_DEFINE([EXTRA], [1], [More.])])
AC_PROG_CC
AC_PROG_SED
AC_PROG_INSTALL
AC_CHECK_HEADERS([no/such.h])
AC_CHECK_FUNCS([strdup])
AC_CHECK_SIZEOF([long])
AC_CONFIG_FILES([Makefile])
AC_OUTPUT
AC
printf 'CC = @CC@\nCFLAGS = @CFLAGS@ @DEFS@\nprefix = @prefix@\n' > Makefile.in
touch install-sh
autoconf && autoheader

# Without CONFIG_SHELL, config.status would run in /bin/sh.
export CONFIG_SHELL=$(command -v bash)
bash ./configure --help
bash ./configure --enable-extra --prefix=/opt/sample; echo "status $?"
cat config.h Makefile
