# Runs smoke.sh through the module. Each argument, NAME=VALUE, goes into the AppContext first.
foreach ($setting in $args) {
    $name, $value = $setting -split '=', 2
    [AppContext]::SetData($name, $value)
}

Import-Module "$PSScriptRoot/../../BashSemantics.psd1"

# After its first native command .NET reaps children, and as process 1 all of them.
/bin/true
Invoke-Bash -Path "$PSScriptRoot/smoke.sh" -TimeoutSec 300

# PowerShell must still get its own children's statuses, and orphans must not pile up.
/bin/sh -c '/bin/true & exit 3'
if ($LASTEXITCODE -ne 3) { "A native command ended with $LASTEXITCODE." }
$patience = [System.Diagnostics.Stopwatch]::StartNew()
do {
    $zombies = @([System.IO.Directory]::GetDirectories('/proc') -match '/\d+$' | Where-Object {
            try { [System.IO.File]::ReadAllText("$_/stat") -match "\) Z $PID " } catch { $false }
        })
} while ($zombies -and $patience.Elapsed.TotalSeconds -lt 10)
if ($zombies) { "Never reaped: $zombies" }
