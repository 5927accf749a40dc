#!/bin/bash
# Prints the arguments as Python prints a list of byte strings.
LC_ALL=C
line=
for argument; do
  quote=\'
  [[ $argument == *\'* && $argument != *\"* ]] && quote=\"
  line+=${line:+, }$quote
  for ((i = 0; i < ${#argument}; i++)); do
    byte=${argument:i:1}
    case $byte in
      \\ | "$quote") byte=\\$byte ;;
      $'\t') byte='\t' ;;
      $'\n') byte='\n' ;;
      $'\r') byte='\r' ;;
      [!\ -~]) printf -v byte '\\x%02x' "'$byte" ;;
    esac
    line+=$byte
  done
  line+=$quote
done
printf '[%s]\n' "$line"
