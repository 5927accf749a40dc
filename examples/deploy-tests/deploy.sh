#!/bin/bash
# Usage: deploy.sh STAGE

deploy() {
  local stage=$1
  if [[ $(git status --porcelain) ]]; then
    echo "commit your changes first" >&2
    return 1
  fi

  deployed=$(git rev-parse --short HEAD) || return
  curl --fail --data "revision=$deployed" "https://$stage.example.com/deploy" || return
  git tag "$stage-$deployed"
}

if [[ ${BASH_SOURCE[0]} == "$0" ]]; then
  deploy "$@"
fi
