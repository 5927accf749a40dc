BeforeDiscovery {
    $forms = 'LF', 'CRLF', 'CR', 'mixed line ends', 'no final newline', 'CRLF and no final newline', 'a UTF-8 BOM', 'a UTF-8 BOM and CRLF',
    'UTF-16LE', 'UTF-16BE', 'UTF-16LE with no mark', 'UTF-16BE with no mark', 'UTF-32'
}

BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $restore = Save-State
    $bashsem = "$Root/artifacts/cli/bashsem"
    $script = @'
#!/usr/bin/env bash
# Greets the café.
saved_greet() {
    echo "hello" \
        "$1"
}
cat <<END
here é\
doc
END
cat <<-'END'
	quoted
	END
case x in
    x) list=(one
        two) ;;
esac
text="two
lines"
echo "${list[1]} ${#text} $LINENO"
saved_greet 'wörld'
'@ -replace "`r"
    $expected = "here édoc`nquoted`ntwo 9 20`nhello wörld`n"

    # Saves the text as an editor would, under a name with spaces, brackets and accents.
    function Save-As([string] $Form, [string] $Text, [string] $Name = 'mön [1] script.sh') {
        $Text = $Form -like '*no final*' ? $Text : "$Text`n"
        $Text = $Form -match 'CRLF|UTF-16' ? $Text -replace "`n", "`r`n" : $Form -like 'mixed*' ? $Text -replace "`n(.*`n)", "`r`n`$1" : $Text
        $Text = $Form -eq 'CR' ? $Text -replace "`n", "`r" : $Text
        $encoding = switch -Wildcard ($Form) { 'UTF-16LE*' { 'utf-16' } 'UTF-16BE*' { 'utf-16be' } 'UTF-32' { 'utf-32' } default { 'utf-8' } }
        $mark = $Form -match 'BOM|^UTF-\w+$' ? "`u{FEFF}" : ''
        $path = Join-Path (New-Folder "dossier [é] $(Get-Random)") $Name
        [System.IO.File]::WriteAllBytes($path, [System.Text.Encoding]::GetEncoding($encoding).GetBytes($mark + $Text))
        if (-not $IsWindows) { [System.IO.File]::SetUnixFileMode($path, 'UserRead, UserWrite, UserExecute') }
        $path
    }
}

AfterAll { & $restore }

Describe 'A script saved with <_>' -ForEach $forms {
    BeforeAll {
        $form = $_
        $path = Save-As $form $script
    }

    It 'runs by -LiteralPath, as a piped file, as bare text and in a session' {
        Invoke-Bash -LiteralPath $path -Raw -WarningAction Stop | Should -BeExactly $expected
        Get-Item -LiteralPath $path | Invoke-Bash -Raw | Should -BeExactly $expected
        Invoke-Bash -Path $path -Raw | Should -BeExactly $expected
        Invoke-Bash $path -Raw | Should -BeExactly $expected
        Invoke-Bash -LiteralPath $path -Session (New-BashSession) -Raw | Should -BeExactly $expected
    }

    It 'runs by source, by its #! line and by a child shell' {
        foreach ($way in 'source "$1"', '"$1"', 'bash "$1"', 'exec "$1"', 'env "$1"') {
            Invoke-Bash $way $path -Raw -Utilities Bundled | Should -BeExactly $expected -Because $way
        }

        Invoke-Bash '"$1"' $path -Raw | Should -BeExactly $expected
    }

    It 'passes Test-BashScript, and imports with its help' {
        Test-BashScript -LiteralPath $path | Should -BeTrue
        Import-BashScript $path | Should -BeExactly $expected.TrimEnd().Split("`n")
        saved_greet Ada | Should -BeExactly 'hello Ada'
        (Get-BashFunction saved_greet).Help | Should -BeExactly 'Greets the café.'
        Remove-BashFunction saved_greet
    }

    It 'runs in bashsem' -Tag StartsDotnet -Skip:(-not $IsLinux) {
        & $bashsem $path | Should -BeExactly $expected.TrimEnd().Split("`n")
    }

    It 'is a good .env file' {
        $file = Save-As $form "PORT=8080`n`n# The name.`nexport NAME=`"Zoë B`"`nEMPTY=`nLAST=end" '.env'
        Invoke-Bash 'set -a; . "$1"; printf "[%s]" "$PORT" "$NAME" "$EMPTY" "$LAST"' $file | Should -BeExactly '[8080][Zoë B][][end]'
    }
}

Describe 'Script text' {
    It 'may have CRLF in -Command and in the pipeline' {
        $text = $script -replace "`n", "`r`n"
        Invoke-Bash $text -Raw | Should -BeExactly $expected
        $text | Invoke-Bash -Raw | Should -BeExactly $expected
        Test-BashScript -Command $text | Should -BeTrue
    }

    It 'is never confused with data' {
        $file = New-Script "one`r`n"
        Invoke-Bash 'read a < "$1"; b=$(< "$1"); mapfile -t c < "$1"; eval "d=$b"; printf "%q " "$a" "$b" "$c" "$d" "$2"' $file "x`r`n" |
            Should -BeExactly "$("$'one\r' " * 4)$'x\r\n' "
    }

    It 'keeps its CR under -StrictText, by every way in' {
        $file = New-Script "printf %q a`r`n"
        Invoke-Bash -LiteralPath $file -StrictText | Should -BeExactly "$'a\r'"
        Invoke-Bash '. "$1"; bash "$1"' $file -StrictText -Utilities Bundled | Should -BeExactly "$'a\r'$'a\r'"
        Invoke-Bash "printf %q a`r`n" -StrictText | Should -BeExactly "$'a\r'"
        Test-BashScript -Command "if :; then`r`n:; fi`r`n" -StrictText | Should -BeFalse
    }

    It 'in a code page needs -Encoding, by every way in' {
        $file = New-Script ''
        [System.IO.File]::WriteAllBytes($file, [System.Text.Encoding]::Latin1.GetBytes("saved=é; echo `$saved`r`n"))
        Invoke-Bash '. "$1"; bash "$1"' $file -Encoding latin1 -Utilities Bundled -WarningAction Stop | Should -BeExactly 'é', 'é'
        Import-BashScript $file -Encoding 1252 -WarningAction Stop | Should -BeExactly 'é'
        Test-BashScript $file -Encoding latin1 -WarningAction Stop | Should -BeTrue
        foreach ($way in { Invoke-Bash '. "$1"' $file }, { Import-BashScript $file }, { Test-BashScript $file }) {
            @(& $way 3>&1).Where{ $_ -is [System.Management.Automation.WarningRecord] } | Should -BeLike '*-Encoding*' -Because $way
        }
    }

    It 'is refused if it is binary' {
        $file = New-Script "`u{7F}ELF$("`0" * 300)echo ran`n"
        foreach ($way in { Invoke-Bash -Path $file }, { Invoke-Bash '. "$1"' $file }, { Import-BashScript $file }) {
            "$(& $way 2>&1)" | Should -BeLike '*cannot execute binary file' -Because $way
            $LASTEXITCODE | Should -Be 126
        }

        Test-BashScript $file | Should -BeFalse
    }
}

Describe 'The culture <_>' -ForEach 'tr-TR', 'de-DE' {
    BeforeAll {
        $cultures = [cultureinfo]::CurrentCulture, [cultureinfo]::DefaultThreadCurrentCulture
        [cultureinfo]::CurrentCulture = [cultureinfo]::DefaultThreadCurrentCulture = $_
    }

    AfterAll { [cultureinfo]::CurrentCulture, [cultureinfo]::DefaultThreadCurrentCulture = $cultures }

    It 'changes nothing in a script' {
        1.5.ToString() | Should -BeExactly '1,5'
        Invoke-Bash -Utilities Bundled -Environment @{ LC_ALL = 'C.UTF-8'; TZ = 'UTC' } @'
i=title I=TITLE; declare -u up=i; echo ${i^^} ${I,,} $up; shopt -s nocasematch; [[ $I == $i && $I =~ $i ]] && echo same
printf '%.2f %g %d %(%a %b)T\n' 1.5 1234567.8 -1234567 0; trap : sigint; kill -l int; read -t 0.001 < /dev/null; sleep 0.001
seq 0.5 0.5 1; awk 'BEGIN { print 1 / 4, toupper("i"), "1.5" + 1 }'; grep -ic i <<< I; sed 's/i/\U&/' <<< i
printf '%s\n' 1.10 1.9 | sort -n; date -d @0 +%A; [[ $EPOCHREALTIME == *.* ]] && echo point
'@ | Should -BeExactly 'TITLE title I', 'same', '1.50 1.23457e+06 -1234567 Thu Jan', '2', '0.5', '1.0', '0.25 I 2.5', '1', 'I', '1.10',
        '1.9', 'Thursday', 'point'
    }

    It 'changes nothing between PowerShell and bash' {
        $number = 1.5
        Invoke-Bash 'echo $1 $v $e; printf -v "$2" 2.25' 1.5d ([ref]$number) -Variable @{ v = -0.5 } -Environment @{ e = 1e-7 } |
            Should -BeExactly '1.5d -0.5 1E-07'
        $number | Should -Be 2.25
        1.5, [decimal]2.5 | Invoke-Bash cat | Should -BeExactly '1.5', '2.5'
        ConvertTo-BashLiteral ([datetime]::new(2020, 1, 2)) | Should -BeLike '*2020-01-02T00:00:00*'
        Invoke-Bash 'echo ok' -Encoding ascii -Limit @{ livejobs = 5; stringbytes = 1000 } | Should -BeExactly 'ok'
    }
}
