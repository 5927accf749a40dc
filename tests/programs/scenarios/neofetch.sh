exec 2>&1
# What is left out changes from run to run, or describes the parent process.
bash /usr/bin/neofetch --stdout --disable uptime memory term
bash /usr/bin/neofetch --ascii_distro arch --logo
source <(sed '/^main "$@"$/d' /usr/bin/neofetch)
declare -f
