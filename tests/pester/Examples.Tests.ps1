BeforeDiscovery {
    $helpExamples = foreach ($page in Get-ChildItem -LiteralPath "$PSScriptRoot/../../docs/help", "$PSScriptRoot/../../README.md",
        "$PSScriptRoot/../../docs/powershell.md") {
        foreach ($match in [regex]::Matches([System.IO.File]::ReadAllText($page.FullName),
            '(?s)```powershell\n((?:(?!```).)*)```\s*```output\n(.*?)\n```')) {
            @{ Page = $page.BaseName; Code = $match.Groups[1].Value; Expected = $match.Groups[2].Value }
        }
    }
}

BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $restore = Save-State
}

Describe 'Examples' {
    AfterEach { & $restore }

    It 'an example of <Page> prints what it says' -ForEach $helpExamples {
        Set-Location (New-Folder)
        (& ([scriptblock]::Create($Code)) *>&1) -join "`n" | Should -BeExactly $Expected
    }

    It 'examples/<Name> runs' -ForEach @(
        @{ Name = 'function-library'; Expected = 'Prints the next version.', '1.5.0',
            '1.x is not a version', 'minor of 2.10.3: 10', 'parts: major minor patch' }
        @{ Name = 'environment-script'; Expected = 'url: https://staging.example.com', 'PATH changed: True',
            'url is set: False', 'PATH changed: False' }
        @{ Name = 'mixed-pipeline'; Expected = 'shop: 2 on /api/orders', 'accounts: 1 on /api/users' }
    ) {
        & "$Root/examples/$Name/run.ps1" *>&1 | Should -BeExactly $Expected
    }
}

Describe 'examples/deploy-tests' {
    . "$PSScriptRoot/../../examples/deploy-tests/Deploy.Tests.ps1"
}

Describe 'Pester <_>' -ForEach '5.7.1', '6.2.0' -Skip:$IsWindows {
    It "runs the example with coverage, and its own Mock through a registered command" {
        $own = New-Script -Name Own.Tests.ps1 @'
Describe 'git' {
    It 'is mocked' {
        function git { throw 'not mocked' }
        Register-BashCommand git -Export
        Mock git { 'mocked' }
        Invoke-Bash 'git status; env git log' | Should -Be mocked, mocked
        Should -Invoke git -Times 1 -Exactly -ParameterFilter { $args[0] -eq 'log' }
    }
}
'@
        Invoke-NewPowerShell @"
Import-Module '$Root/artifacts/tools/pester/$_/tools/Pester.psd1'
`$coverage = Measure-BashCoverage -Path '$Root/examples/deploy-tests' {
    `$result = Invoke-Pester '$own', '$Root/examples/deploy-tests' -PassThru -Output None
}
`$result.PassedCount, `$result.FailedCount, "`$(`$coverage.MissedLines)"
"@ | Should -Be 5, 0, 6
    }
}
