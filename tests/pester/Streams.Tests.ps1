BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $restore = Save-State
}

Describe 'Input' {
    AfterEach { & $restore }

    It 'gives text as UTF-8 lines that end in LF' {
        ('é', '', 'b' | Invoke-Bash cat -AsResult).OutputBytes | Should -Be 0xC3, 0xA9, 10, 10, 98, 10
    }

    It 'gives bytes as they are, <Form>' -ForEach @(
        @{ Form = 'one by one'; Call = { $args[0] | Invoke-Bash cat -AsResult } }
        @{ Form = 'in a chunk'; Call = { , $args[0] | Invoke-Bash cat -AsResult } }
        @{ Form = 'by -InputObject'; Call = { Invoke-Bash cat -InputObject $args[0] -AsResult } }
    ) {
        $bytes = [byte[]](0..255)
        [Convert]::ToHexString((& $Call $bytes).OutputBytes) | Should -Be ([Convert]::ToHexString($bytes))
    }

    It 'gives other objects as they are displayed' {
        $lines = [pscustomobject]@{ Name = 'a'; Size = 1 }, [pscustomobject]@{ Name = 'b'; Size = 2 } | Invoke-Bash cat
        $lines -ne '' | Should -BeExactly 'Name Size', '---- ----', 'a       1', 'b       2'
    }

    It 'gives an empty pipeline as empty input' {
        @() | Invoke-Bash 'read line; echo $?' | Should -Be 1
    }

    It "gives the host's stdin when there is no pipeline, and the host's stdout under -Interactive" {
        'typed' | Invoke-NewPowerShell '$null = Invoke-Bash ''read -r line; echo "${line%$''''\r''''}!"'' -Interactive' |
            Should -Be 'typed!'
    }

    It 'stops endless input when the script ends' {
        & { while ($true) { 'y' } } | Invoke-Bash 'read a; read b; echo $a$b' | Should -Be yy
        $LASTEXITCODE | Should -Be 0
    }

    It 'passes 200,000 lines through the <_> cat' -ForEach 'Auto', 'Bundled' {
        $lines = 1..200000 | Invoke-Bash cat -Utilities $_
        $lines.Count, $lines[0], $lines[-1] | Should -Be 200000, 1, 200000
    }
}

Describe 'Output' {
    AfterEach { & $restore }

    It 'is one string a line, the last with or without its end' {
        Invoke-Bash 'printf "a\n\nb"' | Should -BeExactly a, '', b
        @(Invoke-Bash true).Count | Should -Be 0
    }

    It 'arrives while the script runs' {
        $folder = New-Folder
        Invoke-Bash 'echo ask; until [[ -e answer ]]; do :; done; echo done' -WorkingDirectory $folder -TimeoutSec 60 |
            ForEach-Object { Set-Content "$folder/answer" ''; $_ } | Should -Be ask, done
    }

    It 'stops at Select-Object -First: <_>' -ForEach 'while :; do echo y; done', 'yes', 'yes | cat', 'echo y; echo y; sleep 1000' {
        Invoke-Bash $_ | Select-Object -First 2 | Should -Be y, y
    }

    It 'is one exact string under -Raw' {
        Invoke-Bash 'printf "a\r\n\nb\n"' -Raw | Should -BeExactly "a`r`n`nb`n"
    }

    It 'is byte[] chunks under -AsByteStream' {
        $chunks = @(Invoke-Bash 'printf "\0\377\n"' -AsByteStream)
        $chunks[0].GetType() | Should -Be ([byte[]])
        $chunks.ForEach{ $_ } | Should -Be 0, 255, 10
    }

    It 'keeps a character whole across writes' {
        Invoke-Bash 'printf "\303"; sleep 0.05; printf "\251\n"' | Should -BeExactly 'é'
    }

    It 'keeps invalid UTF-8 from one call to the next' {
        (Invoke-Bash 'printf "a\377\n"' | Invoke-Bash cat -AsResult).OutputBytes | Should -Be 97, 255, 10
    }

    It 'includes that of background jobs' {
        Invoke-Bash '{ sleep 0.05; echo late; } & echo early' | Sort-Object | Should -Be early, late
    }
}

Describe 'A terminal' {
    AfterEach { & $restore }

    It 'shows the prompt of read -p before the read waits' -Skip:(-not $IsLinux -or -not (Get-Command script -ErrorAction Ignore)) {
        $file = New-Script "Import-Module '$Root/BashSemantics.psd1'; Invoke-Bash 'read -p ""Name? "" n; echo ""hi `$n""'" 'prompt.ps1'
        $dll = (Split-Path ([Environment]::ProcessPath) -LeafBase) -eq 'dotnet' ? "'$PSHOME/pwsh.dll'" : ''
        $start = [System.Diagnostics.ProcessStartInfo]::new(
            'script', [string[]]('-qec', "'$([Environment]::ProcessPath)' $dll -NoProfile -File '$file'", '/dev/null'))
        $start.RedirectStandardInput = $start.RedirectStandardOutput = $true
        $start.Environment['TERM'] = 'dumb'
        $terminal = [System.Diagnostics.Process]::Start($start)
        try {
            $letter = [char[]]::new(1)
            for ($screen = ''; -not $screen.EndsWith('Name? '); $screen += $letter[0]) {
                $read = $terminal.StandardOutput.ReadAsync($letter, 0, 1)
                if (-not $read.Wait(120000) -or $read.Result -eq 0) { throw "No prompt, after: $screen" }
            }

            $terminal.StandardInput.WriteLine('Ada')
            $terminal.WaitForExit(120000) | Should -BeTrue
            $terminal.StandardOutput.ReadToEnd() | Should -BeLike '*hi Ada*'
        }
        finally {
            $terminal.Kill()
        }
    }
}
