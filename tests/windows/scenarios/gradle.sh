exec 2>&1
mkdir -p 'my jdk/bin' app/gradle/wrapper
cp "$STAND_IN" 'my jdk/bin/java'
install "$PROGRAMS/node_modules/@react-native/gradle-plugin/gradlew" app
touch app/gradle/wrapper/gradle-wrapper.jar app/init.gradle
jdk="$PWD/my jdk"
cd app || exit
JAVA_HOME=$jdk ./gradlew build '-Pname=a b' --init-script "$PWD/init.gradle"; echo "status $?"
PATH=$jdk/bin:$PATH ./gradlew --version; echo "status $?"
JAVA_HOME=none ./gradlew; echo "status $?"
