BeforeDiscovery {
    $cmdlets = (Get-Command -Module BashSemantics).Name
}

BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $restore = Save-State
}

Describe 'The module' {
    AfterEach { & $restore }

    It 'lists every cmdlet in its manifest, and has the version of its assemblies' {
        $manifest = Import-PowerShellDataFile "$Root/BashSemantics.psd1"
        $assembly = [BashSemantics.BashSession].Assembly
        $cmdlets = $assembly.GetExportedTypes().ForEach{ $_.GetCustomAttributes([System.Management.Automation.CmdletAttribute], $false) }
        $manifest.CmdletsToExport | Should -Be ($cmdlets.ForEach{ "$($_.VerbName)-$($_.NounName)" } | Sort-Object)
        $manifest.ModuleVersion | Should -Be $assembly.GetName().Version.ToString(3)
    }

    It 'has all of the public surface that is listed, and no other' {
        $listed, $actual = (Get-Content "$Root/tests/public-surface.txt"), (& "$Root/tests/public-surface.ps1")
        $listed.Where{ $_ -cnotin $actual } | Should -BeNullOrEmpty -Because 'what is released must stay'
        $actual.Where{ $_ -cnotin $listed } | Should -BeNullOrEmpty -Because 'tests/public-surface.txt should list it'
        [AppDomain]::CurrentDomain.GetAssemblies().Where{ $_.GetName().Name -eq 'BashSemantics.Engine' }.GetExportedTypes() |
            Should -BeNullOrEmpty
    }

    It '<_> has help and an output type' -ForEach $cmdlets {
        $help = Get-Help $_ -Full
        $help.Synopsis | Should -Match '^[A-Z][^\n]+\.$'
        $help.Examples.Example.Code | Should -Not -BeNullOrEmpty
        $help.Parameters.Parameter.Where{ -not $_.Description.Text }.Name | Should -BeNullOrEmpty
        (Get-Command $_).OutputType | Should -Not -BeNullOrEmpty
    }

    It 'has an about topic' {
        Get-Help about_BashSemantics | Out-String | Should -BeLike '*default session*'
    }

    It 'shows <Header> as a table' -ForEach @(
        @{ Header = 'Id Name Linked WorkingDirectory'; Get = { Get-BashSession -Default } }
        @{ Header = 'Name Kind Attributes Value'; Get = { Get-BashVariable PWD } }
        @{ Header = 'Name Exported Line File'; Get = { Invoke-Bash 'f() { :; }' -Session Default; Get-BashFunction f } }
        @{ Header = 'Name IsMock Exported ScriptBlock'; Get = { Register-BashMock m; Get-BashCommand } }
        @{ Header = 'File Line ExitCode Command'; Get = { Register-BashMock m; Invoke-Bash m; Get-BashInvocation } }
        @{ Header = 'File Lines Branches Missed'; Get = { Measure-BashCoverage -Path (New-Script true) { } } }
    ) {
        @((& $Get | Out-String -Stream -Width 200) -ne '')[0] -replace '\e\[[\d;]*m' -replace ' +', ' ' | Should -Be $Header
    }

    It 'completes <Typed>' -ForEach @(
        @{ Typed = 'Invoke-Bash true -Session oth'; Expected = "'other one'" }
        @{ Typed = 'Get-BashVariable bs_'; Expected = 'bs_variable' }
        @{ Typed = 'Get-BashVariable -Session "other one" bs_'; Expected = 'bs_other' }
        @{ Typed = 'Invoke-BashFunction bs_'; Expected = 'bs_function' }
        @{ Typed = 'Unregister-BashCommand bs_'; Expected = 'bs_command' }
    ) {
        $null = New-BashSession 'other one' -Variable @{ bs_other = 1 }
        Invoke-Bash 'bs_variable=1; bs_function() { :; }' -Session Default
        Register-BashCommand bs_command { }
        @((TabExpansion2 $Typed $Typed.Length).CompletionMatches.CompletionText) -cnotlike 'BS_*' | Should -BeExactly $Expected
    }

    It 'changes nothing under -WhatIf' {
        Invoke-Bash 'v=1; f() { echo f; }' -Session Default
        Register-BashCommand c { 'c' }
        Set-BashVariable v 2 -WhatIf
        Remove-BashVariable v -WhatIf
        Remove-BashFunction f -WhatIf
        Unregister-BashCommand c -WhatIf
        Remove-BashSession -WhatIf
        Invoke-Bash 'echo $v $(f) $(c)' | Should -Be '1 f c'
    }
}
