exec 2>&1
mkdir -p 'my jdk/bin' maven/{bin,boot,lib/jansi-native} project/.mvn project/module loose
cp "$STAND_IN" 'my jdk/bin/java'
cp "$PROGRAMS/usr/share/maven/bin/mvn" maven/bin
touch maven/boot/plexus-classworlds-2.x.jar maven/bin/m2.conf
printf -- '-Xmx1g\r\n' > project/.mvn/jvm.config
export JAVA_HOME="$PWD/my jdk" MAVEN_SKIP_RC=1
[[ $OSTYPE == msys ]] && JAVA_HOME=$(cygpath -w "$JAVA_HOME")
PATH=$PWD/maven/bin:$PATH
(cd project/module && mvn -q 'clean install'); echo "status $?"

# With no .mvn, the search goes up to the root.
(cd loose && mvn verify | grep -i directory); echo "status $?"
JAVA_HOME=$PWD/none mvn 2>&1 | tail -n 2; echo "status $?"
