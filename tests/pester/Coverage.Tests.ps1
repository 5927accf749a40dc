BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $restore = Save-State
    $sample = @'
#!/bin/bash
# A comment.
kind() {
  case $1 in
    a) echo first ;;
    b)
      echo second
      ;;
  esac
}
unused() { echo never; }
list=(
  one
)
text="two
lines"
if [[ $1 == x ]]; then
  echo x
elif [[ $1 == a ]]; then
  kind "$1" \
    ignored
fi
cat <<END
body
END
for item in; do
  echo empty
done
true ||
  echo right
copy=$(
  echo inner | cat
)
'@
}

Describe 'Coverage' {
    BeforeEach { Set-Location (New-Folder) }
    AfterEach { & $restore }

    It 'counts exactly, in a file saved as <Name>' -ForEach @(
        @{ Name = 'LF'; End = "`n"; Encoding = 'utf8' }, @{ Name = 'CRLF'; End = "`r`n"; Encoding = 'utf8BOM' }
        @{ Name = 'UTF-16'; End = "`r`n"; Encoding = 'unicode' }
    ) {
        Set-Content sample.sh $sample.ReplaceLineEndings($End) -Encoding $Encoding
        $coverage = Measure-BashCoverage -Path *.sh { 1, 2 | ForEach-Object { $null = Invoke-Bash ./sample.sh a } }
        $coverage.Lines.Number | Should -Be 4, 5, 7, 11, 12, 15, 17, 18, 19, 20, 23, 26, 27, 29, 30, 31, 32
        $coverage.Lines.Hits | Select-Object -Unique | Should -Be 2, 0
        $coverage.MissedLines | Should -Be 7, 11, 18, 27, 30
        $coverage.MissedRanges | Should -BeExactly '7-11, 18, 27, 30'
        [math]::Round($coverage.BranchPercent, 1) | Should -Be 33.3
        "$($coverage.Functions)" | Should -BeExactly 'kind: 2 unused: 0'
    }

    It 'reaches: <_>' -ForEach @(
        'work', '(work)', 'work | cat', 'work & wait', 'trap work EXIT', ': `work`', 'cat <(work)', 'cd ..; work', 'bash -c ". ./lib.sh; work"'
        'export -f work; bash -c work', 'export -f work; echo | xargs bash -c work', 'eval work'
    ) {
        Set-Content lib.sh 'work() {', '  if true; then', '    : done', '  fi', '}'
        $script = $_
        $coverage = Measure-BashCoverage -Path ./lib.sh { Invoke-Bash ". ./lib.sh; $script" }
        "$($coverage.Lines) $($coverage.Functions) $($coverage.BranchPercent)" | Should -BeExactly '2: 1 3: 1 work: 1 50'
    }

    It 'reaches a library that was loaded before, other runspaces, and lists a file that never ran' {
        Set-Content lib.sh 'bs_work() { :; }'
        Set-Content idle.sh ':'
        Import-BashScript ./lib.sh
        $coverage = Measure-BashCoverage -Path . {
            bs_work
            1, 2 | ForEach-Object -Parallel { Import-Module "$using:Root/BashSemantics.psd1"; Invoke-Bash '. ./lib.sh; bs_work' }
        }
        $coverage.ForEach{ "$($_.Lines)" } | Should -BeExactly '1: 0', '1: 3'
    }

    It 'cannot be told from inside' {
        Set-Content probe.sh 'echo $- $SHELLOPTS; trap -p', 'trap ''echo "at $LINENO"'' DEBUG', 'set -x; x=$((1 + 2))'
        $null = Measure-BashCoverage -Path ./probe.sh { $measured = Invoke-Bash ./probe.sh -AsResult }
        $plain = Invoke-Bash ./probe.sh -AsResult
        $measured.Output, $measured.Error | Should -BeExactly $plain.Output, $plain.Error
    }

    It 'is written as <Format>, with a relative name that stays text' -ForEach @(
        @{ Format = 'JaCoCo'; Read = { $package = ([xml]$args[0]).report.package; "$($package.name)/$($package.sourcefile.name)" } }
        @{ Format = 'Cobertura'; Read = { ([xml]$args[0]).coverage.packages.package.classes.class.filename } }
        @{ Format = 'Lcov'; Read = { [regex]::Match($args[0], 'SF:(.*)').Groups[1].Value } }
    ) {
        $null = New-Item src -ItemType Directory
        Set-Content "src/a&b 'é'.sh" $sample
        Measure-BashCoverage -Path src { } | Export-BashCoverage out/report -Format $Format
        & $Read (Get-Content out/report -Raw) | Should -BeExactly "src/a&b 'é'.sh"
    }
}

Describe 'A trace' {
    BeforeEach { Set-Location (New-Folder) }
    AfterEach { & $restore }

    It 'has each command with its place, words and status' {
        Set-Content build.sh 'step() {', '  : "$@" {a,b}', '  return 3', '}', 'x=$(step "one two")'
        $trace = Trace-BashCommand { Invoke-Bash ./build.sh; 'for the host' | Out-Null }
        $trace.ForEach{ "$($_.Function):$($_.Line) $($_.Words -join '|') $($_.ExitCode)" } |
            Should -BeExactly 'step:2 :|one two|a|b 0', 'step:3 return|3 3', 'main:5 step|one two 3', 'main:5 x= 3'
        $trace[0].File | Should -Be (Join-Path $PWD build.sh)
        $trace[2].Duration | Should -BeGreaterThan $trace[0].Duration
    }

    It 'streams, so that an endless one can be cut short' {
        (Trace-BashCommand { Invoke-Bash 'while :; do :; done' } | Select-Object -First 3).Count | Should -Be 3
    }
}

Describe 'A breakpoint' {
    BeforeEach {
        Set-Location (New-Folder)
        Set-Content lib.sh 'work() {', '  local mine=$1', '  # A comment.', '  echo "$mine"; :', '}'
        $seen = [System.Collections.Generic.List[string]]::new()
    }

    AfterEach {
        Get-BashBreakpoint | Remove-BashBreakpoint
        & $restore
    }

    It 'shows and changes the paused shell in: <_>' -ForEach 'work old', '(work old)', 'work old | cat', 'bash -c ". ./lib.sh; work old"' {
        $null = Set-BashBreakpoint ./lib.sh 4 -Action {
            $seen.Add("$((Get-BashVariable mine).Value) $(Invoke-Bash 'echo $1 $mine') $($_.HitCount)")
            Set-BashVariable mine new
        }
        Invoke-Bash ". ./lib.sh; $_" | Should -BeExactly new
        $seen | Should -BeExactly 'old old old 1'
    }

    It 'stops on entering a function, and after each write to a variable' {
        $null = Set-BashBreakpoint -Function work -Action { $seen.Add('entered') }
        $null = Set-BashBreakpoint -Variable mine -Action { $seen.Add("$((Get-BashVariable mine).Value)") }
        $null = Invoke-Bash '. ./lib.sh; work 1; read mine <<< 2; for mine in 3; do ((mine++)); done; mine=(5 6)'
        $seen | Should -BeExactly entered, 1, 2, 3, 4, '5 6'
    }

    It 'says where it will stop, for a line with no command' {
        "$(Set-BashBreakpoint ./lib.sh 3 3>&1)" | Should -BeLike '*stop at line 4*'
    }

    It 'holds the timeout' {
        $null = Set-BashBreakpoint -Function work -Action { Start-Sleep 4 }
        Invoke-Bash '. ./lib.sh; work done' -TimeoutSec 3 | Should -BeExactly done
    }

    It 'ends the script if its action throws' {
        $null = Set-BashBreakpoint -Function work -Action { throw 'from the action' }
        { Invoke-Bash '. ./lib.sh; work x > after' } | Should -Throw 'from the action'
        Get-Content after | Should -BeNullOrEmpty
    }

    It 'is a warning in a host that cannot prompt' {
        "$(Invoke-NewPowerShell '$null = Set-BashBreakpoint -Function f; Invoke-Bash ''f() { echo on; }; f''')" |
            Should -BeLike '*cannot prompt*on'
    }
}
