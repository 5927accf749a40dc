BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $restore = Save-State
}

Describe '-WhatIf' {
    BeforeEach {
        Set-Location (New-Folder)
        Set-Content victim ''
        Set-Content lib.sh 'bs_remove() { rm victim; }'
        Set-Content remove.sh 'rm victim'
        Import-BashScript ./lib.sh
    }

    AfterEach { & $restore }

    It 'runs nothing: <_>' -ForEach @(
        { Invoke-Bash 'rm victim' -WhatIf }, { 'input' | Invoke-Bash ./remove.sh -WhatIf }, { Get-Item remove.sh | Invoke-Bash -WhatIf }
        { Invoke-BashFunction bs_remove -WhatIf }, { Import-BashScript ./remove.sh -WhatIf }
        { $WhatIfPreference = $true; Invoke-Bash 'rm victim' -OutFile made }
    ) {
        & $_
        (Get-ChildItem).Name | Should -Be lib.sh, remove.sh, victim
    }

    It 'as a preference stops neither an import nor an imported function' {
        & { $WhatIfPreference = $true; Import-BashScript ./lib.sh -Prefix my-; my-bs_remove }
        'victim' | Should -Not -Exist
    }
}

Describe 'Arguments' {
    BeforeEach {
        Set-Location (New-Folder)
        Set-Content x.sh 'printf "[%s]" "$@"'
        Set-Content gradlew '#!/bin/sh', 'printf "[%s]" "$@"'
    }

    AfterEach { & $restore }

    It 'arrive: <Typed>' -ForEach @(
        @{ Typed = './gradlew build -x test'; Expected = '[build][-x][test]' }
        @{ Typed = '.\gradlew build'; Expected = '[build]' }
        @{ Typed = 'printf "<%s>" a'; Expected = '<a>' }
        @{ Typed = './x.sh -- -o:out -Dkey.name=1 -- -d'; Expected = '[-o:out][-Dkey.name=1][--][-d]' }
        @{ Typed = './x.sh -Dkey.name=1 --force -n5 a,b'; Expected = '[-Dkey.name=1][--force][-n5][a][b]' }
        @{ Typed = './x.sh a -TimeoutSec 60 b -Timeout2 -ea Stop -Env @{} c'; Expected = '[a][b][-Timeout2][c]' }
        @{ Typed = '-Path ./x.sh -- a --'; Expected = '[a][--]' }
        @{ Typed = '-c ''echo $1'' a'; Expected = 'a' }
    ) {
        Invoke-Expression "Invoke-Bash $Typed" | Should -BeExactly $Expected
    }

    It 'arrive at an executable file' -Skip:$IsWindows {
        Invoke-Bash 'chmod +x gradlew'
        Invoke-Bash ./gradlew build | Should -BeExactly '[build]'
    }

    It 'or the call fails first, and shows where -- goes: <_>' -ForEach @(
        'Invoke-Bash ./run.sh -d -r -t 5 x', 'Invoke-Bash ./run.sh -c "echo > ran"', 'Invoke-Bash ./run.sh -v', 'Invoke-Bash ./run.sh -e prod'
        'Invoke-Bash -Path ./run.sh -d', 'Invoke-Bash ./run.sh -cf x', 'Invoke-Bash ./run.sh -o out', 'Invoke-Bash ./run.sh -s x'
        'Invoke-BashFunction run -d', 'Import-BashScript ./run.sh -f x', 'Invoke-Bash "touch ran" more'
    ) {
        Set-Content run.sh 'echo > ran'
        Invoke-Bash 'run() { echo > ran; }' -Session Default
        { Invoke-Expression $_ } | Should -Throw '* -- *'
        'ran' | Should -Not -Exist
    }

    It 'of an imported function are expanded where unquoted: <Typed>' -ForEach @(
        @{ Typed = '*.sh ''*.sh'' $pattern none*'; Expected = '[lib.sh][x.sh][*.sh][*.sh][none*]' }
        @{ Typed = './g* "~" a~'; Expected = '[./gradlew][~][a~]' }
        @{ Typed = '~ ~/a'; Expected = "[$HOME][$HOME/a]" }
        @{ Typed = '--'; Expected = '[--]' }
    ) {
        $pattern = '*.sh'
        Set-Content lib.sh 'bs_show() { printf "[%s]" "$@"; }'
        Import-BashScript ./lib.sh
        Invoke-Expression "bs_show $Typed" | Should -BeExactly $Expected
    }
}

Describe 'Bytes' {
    BeforeEach {
        Set-Location (New-Folder)
        Set-Content lib.sh 'bs_emit() { printf "a\r\n\0\377b"; }; bs_pass() { cat; }'
        Import-BashScript ./lib.sh
    }

    AfterEach { & $restore }

    It 'are kept by: <_>' -ForEach @(
        { Invoke-Bash bs_emit > out }, { Invoke-Bash bs_emit -AsByteStream > out }, { Invoke-Bash bs_emit -Raw > out }, { bs_emit > out }
        { Invoke-Bash bs_emit | Invoke-Bash cat > out }, { bs_emit | bs_pass | Invoke-Bash 'cat > out' }, { Invoke-Bash bs_emit -OutFile out }
        { Invoke-Bash 'printf "a\r\n"' > out; Invoke-Bash 'printf "\0"' >> out; Invoke-Bash 'printf "\377b"' -OutFile out -Append }
        if (-not $IsWindows) { { Invoke-Bash bs_emit | /bin/cat > out } }
    ) {
        & $_
        Get-Content out -AsByteStream | Should -Be 97, 13, 10, 0, 255, 98
    }

    It 'get a warning from: <_>' -ForEach @(
        { Invoke-Bash bs_emit | Set-Content out }, { Invoke-Bash bs_emit -AsByteStream | Out-File out }, { & { bs_emit } > out }
        if (-not $IsWindows) { { /usr/bin/printf '\377\n' | Invoke-Bash 'cat > out' } }
    ) {
        "$(& $_ 3>&1)" | Should -BeLike '*damage*'
    }

    It 'are still lines beside merged errors, and for a piped script' {
        Invoke-Bash 'echo out; echo err >&2' > both 2>&1
        Get-Content both | Should -Be out, err
        Invoke-Bash 'echo echo generated' | Invoke-Bash | Should -Be generated
    }

    It 'leave the session usable when -OutFile cannot be written' {
        { Invoke-Bash 'echo > ran' -OutFile missing/out -Session Default } | Should -Throw '*missing*'
        Invoke-Bash 'echo *' -Session Default | Should -Be lib.sh
    }
}

Describe 'A secret' {
    BeforeEach { $secret = ConvertTo-SecureString "hunter'2" -AsPlainText }
    AfterEach { & $restore }

    It 'arrives by every way in' {
        Set-BashVariable v ([pscredential]::new('ada', $secret))
        $secret | Invoke-Bash 'read -r in; echo $1 $v $E ${l[0]} $in' $secret -Environment @{ E = $secret } -Variable @{ l = , $secret } |
            Should -BeExactly (@("hunter'2") * 5 -join ' ')
    }

    It 'is in none of our messages: <_>' -ForEach @(
        { Set-BashVariable n $secret -Integer -ErrorAction Stop }, { Invoke-Bash 'set -x; : "$1"; false' $secret -ThrowOnError 2>$null }
        { Register-BashMock login -ArgumentFilter other; Invoke-Bash 'login -p "$1"' $secret }
    ) {
        $thrown = $_ | Should -Throw -PassThru
        "$thrown" | Should -Match '\*\*\*'
        "$thrown" | Should -Not -Match hunter
    }
}

Describe 'Stopping early' {
    AfterEach { & $restore }

    It 'does not leave the status of an older command' {
        Invoke-Bash 'exit 7'
        $null = Invoke-Bash yes | Select-Object -First 1
        $LASTEXITCODE | Should -Be 0
    }

    It 'gives clean-up the time that GraceSeconds says' {
        Set-Location (New-Folder)
        { Invoke-Bash 'trap "sleep 2.5; echo > cleaned" EXIT; sleep 1000' -TimeoutSec 1 -Limit @{ GraceSeconds = 60 } } | Should -Throw
        'cleaned' | Should -Exist
    }
}

Describe 'A job' -Tag StartsDotnet {
    It 'gives scripts empty input, and keeps their output off its channel' -Skip:$IsWindows {
        $job = Start-Job -ArgumentList $Root {
            Import-Module "$($args[0])/BashSemantics.psd1"
            Invoke-Bash 'cat; read x || echo ended' -TimeoutSec 60
            Invoke-Bash 'echo shown' -Interactive
        }
        $job | Receive-Job -Wait -AutoRemoveJob | Should -Be ended, shown
    }
}
