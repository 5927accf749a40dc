#!/bin/bash
# Deletes the failed pods of a stage.
set -euo pipefail

kubectl get pods --namespace "$1" --field-selector status.phase=Failed -o name |
  xargs -r kubectl delete --namespace "$1"
