# Dot-source this in BeforeAll, and call Stop-ChildHost in AfterAll. It runs script blocks in one child PowerShell, which a test may kill.
$ChildHost = @{ Process = $null; Errors = $null; Folder = $null; HeapBytes = 4GB }

# The command line of a new PowerShell. As a .NET tool, PowerShell runs as `dotnet pwsh.dll`.
function Get-PowerShellCommand {
    [Environment]::ProcessPath
    if ((Split-Path ([Environment]::ProcessPath) -LeafBase) -eq 'dotnet') { Join-Path $PSHOME pwsh.dll }
    '-NoProfile', '-NoLogo'
}

function Start-ChildHost {
    # In a session of its own, the child shares its process group with nobody.
    $caps = @(if ($IsLinux) { 'setsid', 'prlimit', '--cpu=900', '--nproc=16384', '--core=0' })
    $words = $caps + (Get-PowerShellCommand) + '-NonInteractive', '-File', "$PSScriptRoot/ChildHost.Server.ps1"
    $start = [System.Diagnostics.ProcessStartInfo]::new($words[0], [string[]]($words | Select-Object -Skip 1))
    $start.RedirectStandardInput = $start.RedirectStandardOutput = $start.RedirectStandardError = $true
    $ChildHost.Folder = [System.IO.Directory]::CreateTempSubdirectory('bashsem')
    $start.WorkingDirectory = $ChildHost.Folder.CreateSubdirectory('work').FullName
    $start.Environment['TMPDIR'] = $ChildHost.Folder.CreateSubdirectory('temp').FullName
    $start.Environment['DOTNET_GCHeapHardLimit'] = '0x{0:X}' -f $ChildHost.HeapBytes
    $ChildHost.Process = [System.Diagnostics.Process]::Start($start)
    $ChildHost.Errors = $ChildHost.Process.StandardError.ReadToEndAsync()
}

function Stop-ChildHost {
    if ($process = $ChildHost.Process) {
        $ChildHost.Process = $null
        $process.Kill($true)
        $process.WaitForExit()
        $process.Dispose()
        $ChildHost.Folder.Delete($true)
    }
}

# Returns the block's output, by way of JSON. Throws if the block throws, or if the child dies or hangs; the next call gets a new child.
function Invoke-ChildHost([scriptblock] $Block) {
    if (-not $ChildHost.Process) { Start-ChildHost }
    $request = @{ Block = "$Block"; Arguments = $args } | ConvertTo-Json -Compress -Depth 5 -EscapeHandling EscapeNonAscii
    $ChildHost.Process.StandardInput.WriteLine($request)
    $reply = $ChildHost.Process.StandardOutput.ReadLineAsync()
    $hangs = -not $reply.Wait([timespan]::FromMinutes(5))
    if ($hangs -or $null -eq $reply.Result) {
        Stop-ChildHost
        $errors = $ChildHost.Errors.Wait(10000) ? $ChildHost.Errors.Result : ''
        throw "The child PowerShell $($hangs ? 'hung' : 'died'). $($errors.Substring(0, [Math]::Min(2000, $errors.Length)))"
    }

    $answer = $reply.Result | ConvertFrom-Json
    if ($answer.Failure) { throw $answer.Failure }
    $answer.Output
}
