#!/bin/bash
# Usage: deploy.sh [--dry-run] STAGE
set -euo pipefail

notify() {
  curl --fail --data "text=$1" https://chat.example.com/hook
}

deploy() {
  local stage=$1 revision
  if [[ $(git status --porcelain) ]]; then
    echo "commit your changes first" >&2
    return 1
  fi

  revision=$(git rev-parse --short HEAD)
  if [[ $dry_run ]]; then
    echo "would deploy $revision to $stage"
    return
  fi

  echo "image: shop:$revision" | timeout 60 kubectl apply --namespace "$stage" -f -
  bash "$(dirname "$0")/prune.sh" "$stage"
  notify "deployed $revision to $stage"
}

dry_run=
if [[ $1 == --dry-run ]]; then
  dry_run=yes
  shift
fi
deploy "$1"
