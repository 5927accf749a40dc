# The child's side of ChildHost.ps1: a request on each line of input, and its answer on a line of output. Blocks may use these functions.
$Manifest = "$PSScriptRoot/../../BashSemantics.psd1"
Import-Module $Manifest

# Presses Ctrl+C on PowerShell code that runs in another runspace, once its first output has come and it has had a moment to block.
function Stop-AfterFirstOutput([powershell] $Shell) {
    $Shell.Streams.ClearStreams()
    $output = [System.Management.Automation.PSDataCollection[psobject]]::new()
    $running = $Shell.BeginInvoke([System.Management.Automation.PSDataCollection[psobject]]$null, $output)
    while (-not $output.Count -and -not $running.IsCompleted) { Start-Sleep -Milliseconds 5 }
    Start-Sleep -Milliseconds 60
    if ($running.IsCompleted) { throw "It ended by itself: $output $($Shell.Streams.Error) $($Shell.InvocationStateInfo.Reason)" }
    $Shell.Stop()
    $Shell.Commands.Clear()
}

# What a call could leave behind. The runtime opens files of its own as it loads code, so those do not count.
function Get-Holdings {
    $tasks = [System.IO.Directory]::GetDirectories('/proc/self/task')
    foreach ($task in $tasks) {
        try { if ([System.IO.File]::ReadAllText("$task/comm") -eq "bash worker`n") { 'a thread' } } catch [System.IO.IOException] { continue }
    }

    foreach ($folder in [System.IO.Directory]::GetDirectories('/proc') -match '/\d+$') {
        try { $status = [System.IO.File]::ReadAllText("$folder/stat") } catch { continue }
        $session = $status.Substring($status.LastIndexOf(')') + 2).Split(' ')[3]
        if ($session -eq $PID -and $folder -ne "/proc/$PID") { $status.Substring(0, $status.LastIndexOf(')') + 3) }
    }

    [System.IO.DirectoryInfo]::new('/proc/self/fd').GetFileSystemInfos().LinkTarget -notmatch '^$|\.dll$|^/proc/|random$'
    [System.IO.Directory]::GetFileSystemEntries($env:TMPDIR)
}

# What is held now and was not before. Idle threads retire after a few seconds, so this waits, at most a minute, for there to be nothing.
function Get-Leftovers([string[]] $Before) {
    foreach ($attempt in 1..300) {
        $left = [System.Collections.Generic.List[string]]@(Get-Holdings)
        $Before -ne 'a thread' | ForEach-Object { $null = $left.Remove($_) }
        if (-not $left.Count) { return }
        Start-Sleep -Milliseconds 200
    }

    $left
}

$ErrorActionPreference = 'Stop'
$Kept = @{}
while ($line = [Console]::In.ReadLine()) {
    $request = $line | ConvertFrom-Json -AsHashtable
    $arguments = $request.Arguments
    try { $answer = @{ Output = @(& ([scriptblock]::Create($request.Block)) @arguments 3>$null) } }
    catch { $answer = @{ Failure = "$($_.FullyQualifiedErrorId): $_" } }
    [Console]::Out.WriteLine(($answer | ConvertTo-Json -Compress -Depth 5 -EscapeHandling EscapeNonAscii))
}
