#!/bin/bash
# Prints each named environment variable, or None.
for _name; do
  printenv "$_name" || echo None
done
