BeforeAll { . "$PSScriptRoot/Common.ps1" }

Describe 'A session holds its directory, which needs Unix' -Skip:$IsWindows {
    BeforeEach {
        $top = (New-Item "$TestDrive/$(New-Guid)" -ItemType Directory).FullName
        $null = New-Item "$top/live/old" -Force
        function Move-Live {
            [System.IO.Directory]::Move("$top/live", "$top/previous")
            $null = New-Item "$top/live/new" -Force
        }
    }

    It 'follows PowerShell onto a drive, and to its root' {
        $null = New-PSDrive Deploy FileSystem $top
        Push-Location Deploy:/live
        try {
            Invoke-Bash pwd | Should -BeExactly "$top/live"
            Set-Location Deploy:/
            Invoke-Bash pwd | Should -BeExactly $top
        } finally {
            Pop-Location
            Remove-PSDrive Deploy
        }
    }

    It 'stays in it across calls, in a copy, and after a call that ran elsewhere' {
        $session = New-BashSession -WorkingDirectory "$top/live"
        Set-Content "$top/list.sh" 'echo *'
        Move-Live
        $copy = Copy-BashSession $session
        Invoke-Bash 'echo *' -Session $session -WorkingDirectory "$top/live" | Should -BeExactly new
        Invoke-Bash 'echo *' -Session $session | Should -BeExactly old
        Invoke-Bash -Path "$top/list.sh" -Session $session | Should -BeExactly old
        Remove-BashSession $session
        Invoke-Bash 'echo *' -Session $copy | Should -BeExactly old
        Remove-BashSession $copy
    }

    It "follows PowerShell's location, which is a name" {
        Push-Location "$top/live"
        try {
            Invoke-Bash 'echo *' | Should -BeExactly old
            Move-Live
            Invoke-Bash 'echo *' | Should -BeExactly new
        } finally {
            Pop-Location
        }
    }

    It 'takes PowerShell along when a linked session renames it' {
        Push-Location "$top/live"
        $session = New-BashSession -Linked
        try {
            Invoke-Bash 'mv ../live ../previous; mkdir ../live' -Session $session
            Invoke-Bash 'echo *' -Session $session | Should -BeExactly old
            Split-Path $PWD -Leaf | Should -BeExactly previous
        } finally {
            Remove-BashSession $session
            Pop-Location
        }
    }

    It 'leaves no descriptor open' -Skip:(-not $IsLinux) {
        $session = New-BashSession -WorkingDirectory $top
        foreach ($round in 1..20) {
            $copy = Copy-BashSession $session
            $script = 'cd live; (cd ..); x=$(cd .); cd . | cd .; cd . & wait; env -C .. true; find . -execdir true \;'
            Invoke-Bash $script -Session $copy -Utilities Bundled
            Invoke-Bash 'cd live; exec true' -Session $copy -WorkingDirectory $top
            Invoke-Bash 'cd live' -WorkingDirectory $top
            Remove-BashSession $copy
        }

        Remove-BashSession $session
        Get-ChildItem /proc/self/fd/ -ErrorAction Ignore | Where-Object LinkTarget -Like "$top*" | Should -BeNullOrEmpty
    }
}
