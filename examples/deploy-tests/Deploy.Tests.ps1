Describe 'deploy.sh' {
    BeforeEach {
        # No outside program may start, so nothing can reach a real cluster.
        $s = New-BashSession -AllowProgram @()
        Register-BashMock git -Session $s -ArgumentFilter 'status*'
        Register-BashMock git -Session $s -ArgumentFilter 'rev-parse*' -Output abc123
        Register-BashMock kubectl -Session $s
        Register-BashMock kubectl -Session $s -ArgumentFilter 'get pods*' -Output 'pod/a', 'pod/b'

        # This one is a function of the script's own.
        Register-BashMock notify -Session $s
        $deploy = @{ Path = "$PSScriptRoot/deploy.sh"; Session = $s; AsChild = $true }
    }

    AfterEach { Remove-BashSession $s }

    It 'applies the revision, prunes the failed pods and says so' {
        Invoke-Bash @deploy -ThrowOnError -- staging
        (Get-BashInvocation kubectl -Session $s -ArgumentFilter 'apply*').Input | Should -Be "image: shop:abc123`n"
        "$(Get-BashInvocation kubectl -Session $s -ArgumentFilter 'delete*')" | Should -Be 'kubectl delete --namespace staging pod/a pod/b'
        (Get-BashInvocation notify -Session $s).Arguments | Should -Be 'deployed abc123 to staging'
    }

    It 'changes nothing in a dry run' {
        Invoke-Bash @deploy -ThrowOnError -- --dry-run staging | Should -Be 'would deploy abc123 to staging'
        Get-BashInvocation kubectl, notify -Session $s | Should -BeNullOrEmpty
    }

    It 'refuses uncommitted changes' {
        Register-BashMock git -Session $s -ArgumentFilter 'status*' -Output ' M app.sh'
        (Invoke-Bash @deploy -AsResult -- staging).Error | Should -BeLike 'commit your changes*'
        Get-BashInvocation kubectl -Session $s | Should -BeNullOrEmpty
    }

    It 'stops where the cluster refuses' {
        Register-BashMock kubectl -Session $s -ArgumentFilter 'delete*' -ExitCode 1 -ErrorOutput forbidden
        $failure = (Invoke-Bash @deploy -AsResult -- staging).Failure
        $failure.File | Should -BeLike '*prune.sh'
        Get-BashInvocation notify -Session $s | Should -BeNullOrEmpty
    }
}
