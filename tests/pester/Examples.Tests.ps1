BeforeDiscovery {
    $helpExamples = foreach ($page in Get-ChildItem -LiteralPath "$PSScriptRoot/../../docs/help",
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
