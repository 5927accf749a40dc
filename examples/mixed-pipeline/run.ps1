Import-Module "$PSScriptRoot/../../BashSemantics.psd1"

$owners = @{ '/api/orders' = 'shop'; '/api/users' = 'accounts' }
Register-BashCommand owner { $owners[$args[0]] }

Get-Content "$PSScriptRoot/access.log" |
    Invoke-Bash -Path "$PSScriptRoot/failures.sh" |
    ConvertFrom-Csv -Header Path, Failures, Owner |
    ForEach-Object { "$($_.Owner): $($_.Failures) on $($_.Path)" }
