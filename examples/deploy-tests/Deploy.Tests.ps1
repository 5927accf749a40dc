BeforeAll {
    # Mock needs a command to replace, and neither program has to be installed.
    function git { throw "git $args is not mocked" }
    function curl { throw "curl $args is not mocked" }

    $loaded = New-BashSession
    Register-BashCommand git { git @args } -Session $loaded
    Register-BashCommand curl { curl @args } -Session $loaded
    Invoke-Bash 'source "$1"' "$PSScriptRoot/deploy.sh" -Session $loaded
}

AfterAll { Remove-BashSession $loaded }

Describe 'deploy' {
    BeforeEach {
        $session = Copy-BashSession $loaded
        Mock git { if ($args[0] -eq 'rev-parse') { 'abc123' } }
        Mock curl { }
    }

    AfterEach { Remove-BashSession $session }

    It 'posts the revision and tags it' {
        (Invoke-BashFunction deploy staging -Session $session -AsResult).Success | Should -BeTrue
        Get-BashVariable deployed -ValueOnly -Session $session | Should -Be abc123
        Should -Invoke curl -Times 1 -Exactly -ParameterFilter { $args -contains 'revision=abc123' }
        Should -Invoke git -Times 1 -Exactly -ParameterFilter { "$args" -eq 'tag staging-abc123' }
    }

    It 'refuses uncommitted changes' {
        Mock git { ' M app.sh' } -ParameterFilter { $args[0] -eq 'status' }
        $result = Invoke-BashFunction deploy staging -Session $session -AsResult
        $result.Error | Should -BeLike 'commit your changes*'
        Get-BashVariable deploy* -Session $session | Should -BeNullOrEmpty
        Should -Invoke curl -Times 0
    }

    It 'makes no tag when the server fails' {
        Mock curl { exit 22 }
        (Invoke-BashFunction deploy staging -Session $session -AsResult).ExitCode | Should -Be 22
        Should -Invoke git -Times 0 -ParameterFilter { $args[0] -eq 'tag' }
    }
}
