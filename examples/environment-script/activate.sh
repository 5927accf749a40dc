export APP_STAGE=${1:-dev}
export APP_URL=https://$APP_STAGE.example.com
_old_path=$PATH
PATH=${BASH_SOURCE[0]%/*}/bin:$PATH

# Undoes activate.sh.
app_leave() {
  PATH=$_old_path
  unset APP_STAGE APP_URL _old_path
  unset -f app_leave
}
