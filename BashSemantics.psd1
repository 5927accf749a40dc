@{
    RootModule           = 'artifacts/module/BashSemantics.psm1'
    ModuleVersion        = '0.1.0'
    GUID                 = '372af090-46a5-4886-948f-03292a19c4c6'
    Author               = 'BashSemantics contributors'
    Description          = 'Runs bash scripts inside PowerShell, and turns their functions and variables into commands and objects.'
    PowerShellVersion    = '7.4'
    CompatiblePSEditions = @('Core')
    CmdletsToExport      = @(
        'ConvertTo-BashLiteral'
        'Copy-BashSession'
        'Get-BashFunction'
        'Get-BashSession'
        'Get-BashVariable'
        'Import-BashScript'
        'Invoke-Bash'
        'Invoke-BashFunction'
        'New-BashSession'
        'Register-BashCommand'
        'Remove-BashFunction'
        'Remove-BashSession'
        'Remove-BashVariable'
        'Set-BashVariable'
        'Test-BashScript'
        'Unregister-BashCommand'
    )
    FunctionsToExport    = @()
    AliasesToExport      = @()
    VariablesToExport    = @()
    PrivateData          = @{ PSData = @{ Tags = @('bash', 'shell', 'sh', 'Linux', 'macOS', 'Windows') } }
}
