# Dot-source this in BeforeAll.
$Root = Split-Path (Split-Path $PSScriptRoot)

# Writes the text as it is to a file on the test drive, and returns its path.
function New-Script([string] $Text, [string] $Name = "script$(Get-Random).sh") {
    $path = Join-Path $TestDrive $Name
    [System.IO.File]::WriteAllText($path, $Text)
    $path
}

function New-Folder([string] $Name = "folder$(Get-Random)") {
    [System.IO.Directory]::CreateDirectory((Join-Path $TestDrive $Name)).FullName
}

# Returns a script block that removes every session, and puts the location and the environment back.
function Save-State {
    $location = $PWD.ProviderPath
    $environment = [Environment]::GetEnvironmentVariables()
    {
        $null = Get-BashSession | Remove-BashSession
        Set-Location -LiteralPath $location
        foreach ($name in @([Environment]::GetEnvironmentVariables().Keys) + @($environment.Keys)) {
            if (-not $environment.Contains($name)) { [Environment]::SetEnvironmentVariable($name, [NullString]::Value) }
            elseif ($environment[$name] -cne [Environment]::GetEnvironmentVariable($name)) {
                [Environment]::SetEnvironmentVariable($name, $environment[$name])
            }
        }
    }.GetNewClosure()
}

# Runs a script in a new PowerShell that has imported the module. Its input is this function's.
function Invoke-NewPowerShell([string] $Script) {
    $file = New-Script "Import-Module '$("$Root/BashSemantics.psd1" -replace "'", "''")'`n$Script" "child$(Get-Random).ps1"
    $arguments = @(if ((Split-Path ([Environment]::ProcessPath) -LeafBase) -eq 'dotnet') { Join-Path $PSHOME pwsh.dll })
    $input | & ([Environment]::ProcessPath) @arguments -NoProfile -NonInteractive -File $file
}
