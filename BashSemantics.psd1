@{
    RootModule           = 'artifacts/module/BashSemantics.psm1'
    ModuleVersion        = '0.1.0'
    GUID                 = '372af090-46a5-4886-948f-03292a19c4c6'
    Author               = 'BashSemantics contributors'
    Copyright            = 'BashSemantics contributors, under the MIT licence'
    Description          = 'Runs bash scripts inside PowerShell, and turns their functions and variables into commands and objects.'
    PowerShellVersion    = '7.4'
    CompatiblePSEditions = @('Core')
    CmdletsToExport      = @(
        'ConvertTo-BashLiteral'
        'Copy-BashSession'
        'Export-BashCoverage'
        'Get-BashBreakpoint'
        'Get-BashCommand'
        'Get-BashFunction'
        'Get-BashInvocation'
        'Get-BashSession'
        'Get-BashVariable'
        'Import-BashCompletion'
        'Import-BashScript'
        'Invoke-Bash'
        'Invoke-BashFunction'
        'Measure-BashCoverage'
        'New-BashSession'
        'Register-BashCommand'
        'Register-BashMock'
        'Remove-BashBreakpoint'
        'Remove-BashFunction'
        'Remove-BashSession'
        'Remove-BashVariable'
        'Set-BashBreakpoint'
        'Set-BashVariable'
        'Test-BashScript'
        'Trace-BashCommand'
        'Unregister-BashCommand'
        'Unregister-BashMock'
    )
    FunctionsToExport    = @()
    AliasesToExport      = @()
    VariablesToExport    = @()
    PrivateData          = @{
        PSData = @{
            Tags       = @('bash', 'shell', 'sh', 'Linux', 'macOS', 'Windows')
            LicenseUri = 'https://opensource.org/license/mit'
        }
    }
}
