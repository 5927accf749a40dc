#!/bin/bash
# Usage: [OUT [ERR [STATUS]]]
printf '%s\n' "${2-STDERR}" >&2
printf '%s\n' "${1-STDOUT}"
exit "${3-0}"
