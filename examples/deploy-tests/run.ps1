# Runs the tests, and shows which lines of the scripts they miss. Needs Pester 5 or later.
Import-Module "$PSScriptRoot/../../BashSemantics.psd1"

Measure-BashCoverage -Path $PSScriptRoot { Invoke-Pester $PSScriptRoot }
