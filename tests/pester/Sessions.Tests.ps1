BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $restore = Save-State
}

Describe 'Sessions' {
    AfterEach { & $restore }

    It 'keeps state, and outlives exit' {
        $s = New-BashSession
        Invoke-Bash 'x=1; f() { echo "f$x"; }; set -o noglob; exit 4; x=2' -Session $s
        $LASTEXITCODE | Should -Be 4
        Invoke-Bash 'f; echo *' -Session $s | Should -Be f1, *
    }

    It 'runs a file in the session itself' {
        $s = New-BashSession -Variable @{ x = 1 }
        Invoke-Bash -Path (New-Script 'x=$((x + $1))') 2 -Session $s
        Get-BashVariable x -ValueOnly -Session $s | Should -Be 3
    }

    It "starts from PowerShell's location and environment, and is then on its own" {
        Set-Location (New-Folder start)
        $env:BS_A = 'before'
        $s = New-BashSession
        Set-Location $TestDrive
        $env:BS_A = 'after'
        Invoke-Bash 'echo ${PWD##*/} $BS_A; export BS_B=1; mkdir in; cd in' -Session $s | Should -Be 'start before'
        $env:BS_B | Should -BeNullOrEmpty
        $PWD.Path | Should -Be $TestDrive
    }

    It 'takes the set-up parameters of Invoke-Bash' {
        $env:BS_OUTER = 1
        $options = @{ Variable = @{ v = 1 }; Environment = @{ E = 2 }; WorkingDirectory = New-Folder here; Utilities = 'Bundled' }
        $s = New-BashSession @options -UseNewEnvironment -StrictText
        Invoke-Bash "echo `$v `$E `${BS_OUTER-unset} `$(basename `"`$PWD`")`r`n" -Session $s -Raw | Should -BeExactly "1 2 unset here`r`n"
    }

    It 'lists sessions, and finds them by name' {
        $one, $two = (New-BashSession -Name one), (New-BashSession -Name two)
        Get-BashSession | Should -Be $one, $two
        Get-BashSession t* | Should -Be $two
        (Get-BashSession -Default).IsDefault | Should -BeTrue
        Invoke-Bash 'x=named' -Session two
        Get-BashVariable x -ValueOnly -Session $two | Should -Be named
    }

    It 'keeps the name Default for the default session' {
        { New-BashSession -Name default } | Should -Throw "*'Default'*"
    }

    It 'copies a session as an independent snapshot' {
        $s = New-BashSession
        Register-BashCommand hosted { 'served' } -Session $s
        Invoke-Bash 'list=(a b); f() { echo old; }' -Session $s
        $copy = $s | Copy-BashSession
        Invoke-Bash 'list[0]=source' -Session $s
        Invoke-Bash 'list+=(c); echo ${list[@]} $(f) $(hosted); f() { echo new; }' -Session $copy | Should -Be 'a b c old served'
        Invoke-Bash 'echo ${list[@]} $(f)' -Session $s | Should -Be 'source b old'
    }

    It 'runs the EXIT trap on removal, and not before' {
        $s = New-BashSession
        Invoke-Bash 'trap "echo bye" EXIT; exit 1' -Session $s | Should -BeNullOrEmpty
        Remove-BashSession $s | Should -Be bye
        Get-BashSession | Should -Not -Contain $s
        { Invoke-Bash true -Session $s } | Should -Throw -ErrorId 'BashSessionRemoved,*'
    }

    It 'keeps jobs between calls, and ends them on removal' {
        $s = New-BashSession -WorkingDirectory ($folder = New-Folder)
        Invoke-Bash '(trap "echo > ended" EXIT; echo > started; sleep 1000) & until [[ -e started ]]; do :; done' -Session $s
        Invoke-Bash 'kill -0 $! && echo alive' -Session $s | Should -Be alive
        Remove-BashSession $s
        "$folder/ended" | Should -Exist
    }

    It 'keeps descriptors between calls, and closes them on removal' {
        $s = New-BashSession -WorkingDirectory ($folder = New-Folder)
        Invoke-Bash 'exec 3> log' -Session $s
        Invoke-Bash 'echo later >&3' -Session $s
        Remove-BashSession $s
        Get-Content "$folder/log" | Should -Be later
        if ($IsLinux) { (Get-ChildItem /proc/self/fd).LinkTarget | Should -Not -Contain "$folder/log" }
        else { [System.IO.File]::Open("$folder/log", 'Open', 'Read', 'None').Dispose() }
    }

    It 'starts a removed default session afresh' {
        Set-BashVariable x 1
        Get-BashSession -Default | Remove-BashSession
        Invoke-Bash 'echo ${x-unset}' | Should -Be unset
    }

    It 'gives each call its own streams' {
        $s = New-BashSession
        Invoke-Bash 'exec >/dev/null; echo lost' -Session $s | Should -BeNullOrEmpty
        Invoke-Bash 'echo heard' -Session $s | Should -Be heard
    }

    It 'lets two calls of one pipeline share a session' {
        $s = New-BashSession
        Invoke-Bash 'a=1; seq 50000' -Session $s | Invoke-Bash 'b=2; tail -n 1' -Session $s | Should -Be 50000
        Invoke-Bash 'echo $a $b' -Session $s | Should -Be '1 2'
    }
}

Describe 'The <_> session' -ForEach 'default', 'linked' {
    AfterEach { & $restore }

    BeforeEach {
        $s = $_ -eq 'default' ? (Get-BashSession -Default) : (New-BashSession -Linked)
    }

    It "takes PowerShell's location and the changes to the environment" {
        $env:BS_GONE = 1
        Invoke-Bash 'echo $BS_GONE' -Session $s | Should -Be 1
        Set-Location -LiteralPath (New-Folder 'moved [1]')
        $env:BS_GONE = $null
        $env:BS_NEW = 'é'
        Invoke-Bash 'echo "${PWD##*/} ${BS_GONE-unset} $BS_NEW"' -Session $s | Should -BeExactly 'moved [1] unset é'
    }

    It 'gives back exports, removals and the directory' {
        Set-Location $TestDrive
        $folder = New-Folder 'there [2]'
        $env:BS_UNSET = $env:BS_UNEXPORTED = 1
        Invoke-Bash 'export BS_NEW=é; BS_PLAIN=1; unset BS_UNSET; export -n BS_UNEXPORTED; cd "there [2]"' -Session $s
        (Get-ChildItem env:BS_*).ForEach{ "$($_.Name)=$($_.Value)" } | Should -BeExactly 'BS_NEW=é'
        $PWD.Path | Should -Be $folder
    }

    It 'makes an exported function a command and an environment variable, until it is unset' {
        Invoke-Bash 'bs_shared() { echo "shared $1"; }; export -f bs_shared' -Session $s
        bs_shared a | Should -Be 'shared a'
        ${env:BASH_FUNC_bs_shared%%} | Should -BeExactly "() {  echo ""shared `$1""`n}"
        Invoke-Bash 'unset -f bs_shared' -Session $s
        Test-Path function:bs_shared | Should -BeFalse
        ${env:BASH_FUNC_bs_shared%%} | Should -BeNullOrEmpty
    }
}

Describe 'Exported functions' {
    AfterEach { & $restore }

    It 'reach a real bash started from PowerShell' -Skip:($IsWindows -or -not (Test-Path /bin/bash)) {
        Import-BashScript (New-Script 'bs_shared() { echo "shared $1"; }; export -f bs_shared')
        /bin/bash -c 'bs_shared real' | Should -Be 'shared real'
    }

    It 'warn when they hide a command' {
        "$(Invoke-Bash 'Get-Date() { :; }; export -f Get-Date' -Session Default 3>&1)" | Should -BeLike "*'Get-Date' hides*"
    }

    It 'stop being commands when they stop being exported' {
        Invoke-Bash 'bs_a() { :; }; bs_b() { :; }; export -f bs_a bs_b' -Session Default
        Invoke-Bash 'export -fn bs_a' -Session Default
        Test-Path function:bs_a, function:bs_b | Should -Be $false, $true
    }

    It 'come from the environment, and text after the definition does not run' {
        ${env:BASH_FUNC_bs_inherited%%} = '() { echo inherited; }'
        Invoke-Bash bs_inherited | Should -Be inherited
        Invoke-Bash bs_inherited -Session (New-BashSession) | Should -Be inherited
        ${env:BASH_FUNC_bs_tail%%} = '() { :; }; echo ran'
        Invoke-Bash 'type -t bs_tail' 2>$null | Should -BeNullOrEmpty
    }
}
