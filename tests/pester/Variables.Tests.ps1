BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $restore = Save-State
}

Describe 'Values coming out' {
    AfterEach { & $restore }

    It '<Code> is <Kind>' -ForEach @(
        @{ Code = 'v=007'; Kind = 'String'; Type = [string]; Value = '007' }
        @{ Code = 'declare -i v=6*7'; Kind = 'Integer'; Type = [long]; Value = 42 }
        @{ Code = 'v=(b "a c")'; Kind = 'Array'; Type = [string[]]; Value = 'b', 'a c' }
        @{ Code = 'v=(only)'; Kind = 'Array'; Type = [string[]]; Value = 'only' }
        @{ Code = 'declare -ai v=(1+1 3)'; Kind = 'Array'; Type = [long[]]; Value = 2, 3 }
        @{ Code = 't=(x y); declare -n v=t'; Kind = 'NameRef'; Type = [string[]]; Value = 'x', 'y' }
    ) {
        Invoke-Bash $Code -Session Default
        $variable = Get-BashVariable v
        $variable.Name, $variable.Kind | Should -Be v, $Kind
        $variable.Value.GetType() | Should -Be $Type
        $variable.Value | Should -BeExactly $Value
        (Get-BashVariable v -ValueOnly).GetType() | Should -Be $Type
    }

    It 'shows gaps in Indices' {
        Invoke-Bash 'v=([7]=c [2]=a)' -Session Default
        (Get-BashVariable v).Value | Should -Be a, c
        (Get-BashVariable v).Indices | Should -Be 2, 7
    }

    It 'gives an associative array as a case-sensitive dictionary' {
        Invoke-Bash 'declare -A v=([k]=lower [K]=upper)' -Session Default
        $variable = Get-BashVariable v
        $variable.Kind | Should -Be AssociativeArray
        $variable.Value['k'], $variable.Value['K'], $variable.Value.Count | Should -Be lower, upper, 2
    }

    It 'shows Attributes and Target' {
        Invoke-Bash 'declare -rx BS_V=1; declare -n link=BS_V' -Session Default
        "$((Get-BashVariable BS_V).Attributes)" -split ', ' | Sort-Object | Should -Be Exported, ReadOnly
        (Get-BashVariable link).Target | Should -BeExactly BS_V
    }

    It 'takes wildcards, and reports a missing name' {
        Invoke-Bash 'bs_b=2 bs_a=1 Bs_c=3' -Session Default
        (Get-BashVariable bs_*).Name -cnotlike 'BS_*' | Should -BeExactly bs_a, bs_b
        Get-BashVariable none* | Should -BeNullOrEmpty
        { Get-BashVariable none -ErrorAction Stop } | Should -Throw "*'none'*"
    }

    It 'has a live, settable Value' {
        $variable = Set-BashVariable v 1 -PassThru
        Invoke-Bash 'v=2' -Session Default
        $variable.Value | Should -Be 2
        $variable.Value = 'a', 'b'
        Invoke-Bash 'echo ${v[1]}' | Should -Be b
    }

    It 'writes through an array, and keeps its gaps' {
        Invoke-Bash 'v=([2]=a [7]=b); readonly fixed=(1)' -Session Default
        (Get-BashVariable v).Value[1] = 'x'
        [GC]::Collect()
        Invoke-Bash 'declare -p v' | Should -BeExactly 'declare -a v=([2]="a" [7]="x")'
        (Get-BashVariable fixed).Value[0] = 2
        { Invoke-Bash true } | Should -Throw "*'fixed'*readonly*"
        (Get-BashVariable fixed).Value | Should -Be 1
    }

    It 'reads, sets and removes one element' {
        Invoke-Bash 'v=(a b c); declare -A m' -Session Default
        Set-BashVariable 'v[5]' f
        Set-BashVariable m -Key 'a]$(b)' 1
        Remove-BashVariable v -Key 1
        (Get-BashVariable v -Key -1 -ValueOnly), (Get-BashVariable 'v[0]').Value, (Get-BashVariable m -Key 'a]$(b)').Value | Should -Be f, a, 1
        (Get-BashVariable v).Indices | Should -Be 0, 2, 5
        { Get-BashVariable v -Key 1 -ErrorAction Stop } | Should -Throw -ErrorId 'BashNotFound,*'
    }

    It 'leaves out what was inherited' {
        $null = Get-BashSession -Default
        $env:BS_LATER = 1
        Invoke-Bash 'mine=1; export BS_OWN=2; PATH+=:/more' -Session Default
        (Get-BashVariable -ExcludeInherited).Name | Should -BeExactly BS_OWN, PATH, mine
    }

    It 'writes through a dictionary' {
        Set-BashVariable v @{ old = 1 }
        (Get-BashVariable v).Value['port'] = 80
        (Get-BashVariable v).Value.Remove('old')
        Invoke-Bash 'declare -p v' | Should -BeExactly 'declare -A v=([port]="80" )'
    }
}

Describe 'Values going in' {
    AfterEach { & $restore }

    It '<Label>' -ForEach @(
        @{ Label = 'a list'; Value = [System.Collections.Generic.List[object]]('a', 2); Expected = '-a v=([0]="a" [1]="2")' }
        @{ Label = 'an empty list'; Value = @(); Expected = '-a v=()' }
        @{ Label = 'a dictionary'; Value = @{ k = $true }; Expected = '-A v=([k]="true" )' }
        @{ Label = 'an object'; Value = [pscustomobject]@{ k = 1 }; Expected = '-A v=([k]="1" )' }
        @{ Label = 'a Boolean'; Value = $false; Expected = '-- v="false"' }
        @{ Label = 'a date'; Value = [datetime]::new(2024, 2, 3, 4, 5, 6, [DateTimeKind]::Utc); Expected = '-- v="2024-02-03T04:05:06Z"' }
        @{ Label = 'an empty string'; Value = ''; Expected = '-- v=""' }
    ) {
        Set-BashVariable v $Value
        Invoke-Bash 'declare -p v' | Should -BeExactly "declare $Expected"
    }

    It 'a file is its full path' {
        $path = New-Script ''
        Set-BashVariable v (Get-Item $path)
        Get-BashVariable v -ValueOnly | Should -Be $path
    }

    It 'a number is its invariant text' {
        $before = [cultureinfo]::CurrentCulture
        $culture = [cultureinfo]::InvariantCulture.Clone()
        $culture.NumberFormat.NumberDecimalSeparator = ','
        [cultureinfo]::CurrentCulture = $culture
        try { Invoke-Bash 'echo $v $1' (0.5 + 2) -Variable @{ v = 1.25 + 1 } | Should -Be '2.25 2.5' }
        finally { [cultureinfo]::CurrentCulture = $before }
    }

    It '$null unsets' {
        Set-BashVariable v 1
        Set-BashVariable v $null
        Invoke-Bash 'echo ${v-unset}' | Should -Be unset
    }

    It '<Label> is an error that names the variable and changes nothing' -ForEach @(
        @{ Label = 'a nested list'; Value = 1, (2, 3) }
        @{ Label = 'a nested dictionary'; Value = @{ k = @{} } }
        @{ Label = 'NUL'; Value = "a`0b" }
        @{ Label = 'an empty key'; Value = @{ '' = 1 } }
    ) {
        Set-BashVariable victim old
        { Set-BashVariable victim $Value -ErrorAction Stop } | Should -Throw "*'victim'*"
        { Invoke-Bash true -Variable @{ victim = $Value } } | Should -Throw "*'victim'*"
        Get-BashVariable victim -ValueOnly | Should -Be old
    }

    It 'evaluates neither values nor keys' {
        Set-Location (New-Folder)
        Set-BashVariable v @{ 'a]$(echo > ran)' = '$(echo > ran)' }
        { Set-BashVariable n 'a[$(echo > ran)]' -Integer -ErrorAction Stop } | Should -Throw "*'n'*"
        { Set-BashVariable link -Target 'a[$(echo > ran)]' -ErrorAction Stop } | Should -Throw "*'link'*"
        { Set-BashVariable 'a[$(echo > ran)]' 1 -ErrorAction Stop } | Should -Throw '*not a valid name*'
        Invoke-Bash 'echo "${!v[@]} ${v[@]}"' | Should -BeExactly 'a]$(echo > ran) $(echo > ran)'
        'ran' | Should -Not -Exist
    }
}

Describe 'Set-BashVariable and Remove-BashVariable' {
    AfterEach { & $restore }

    It 'exports' {
        Set-BashVariable BS_V 1 -Export
        $env:BS_V | Should -Be 1
        Remove-BashVariable BS_V
        $env:BS_V | Should -BeNullOrEmpty
    }

    It 'unexports' {
        Set-BashVariable BS_V 1 -Export
        Set-BashVariable BS_V -Export:$false
        "$env:BS_V/$(Invoke-Bash 'declare -p BS_V')" | Should -BeExactly '/declare -- BS_V="1"'
    }

    It 'makes an integer' {
        Set-BashVariable n 40 -Integer
        Invoke-Bash 'n+=2; echo $n' | Should -Be 42
    }

    It 'adds an attribute and keeps the value' {
        Set-BashVariable BS_V kept
        Set-BashVariable BS_V -Export
        $env:BS_V | Should -Be kept
    }

    It 'makes a nameref, which writes go through' {
        Set-BashVariable link -Target real
        Set-BashVariable link 5
        Invoke-Bash 'echo $real ${!link}' | Should -Be '5 real'
    }

    It 'refuses to change a readonly variable' {
        Set-BashVariable fixed 1 -ReadOnly
        { Set-BashVariable fixed 2 -ErrorAction Stop } | Should -Throw "*'fixed'*"
        { (Get-BashVariable fixed).Value = 2 } | Should -Throw "*'fixed'*"
        { Remove-BashVariable fixed -ErrorAction Stop } | Should -Throw "*'fixed'*"
        { Invoke-Bash true -Variable @{ fixed = 2 } } | Should -Throw "*'fixed'*"
        Get-BashVariable fixed -ValueOnly | Should -Be 1
    }

    It 'takes a value from the pipeline' {
        'a', 'b' | Set-BashVariable list
        (Get-BashVariable list).Value | Should -Be a, b
    }

    It 'takes variables from the pipeline' {
        $from, $to = (New-BashSession -Variable @{ v1 = 1; v2 = 'a', 'b' }), (New-BashSession)
        Get-BashVariable v? -Session $from | Set-BashVariable -Session $to
        Get-BashVariable v? -Session $from | Remove-BashVariable
        Invoke-Bash 'echo $v1 ${v2[1]}' -Session $to | Should -Be '1 b'
        Get-BashVariable v? -Session $from | Should -BeNullOrEmpty
    }
}

Describe '[ref]' {
    AfterEach { & $restore }

    It 'gets what bash writes by <_>' -ForEach @(
        'local -n r=$1; r=new'
        'printf -v "$1" new'
        'read -r "$1" <<< new'
        'eval "$1=new"'
        'up() { unset -v "$1"; eval "$1=\$2"; }; local "$1" && up "$1" new'
    ) {
        $value = 'old'
        Invoke-Bash "f() { $_; }; f `"`$1`"" ([ref]$value)
        $value | Should -Be new
    }

    It 'passes the value in, and leaves no variable behind' {
        $value = 'old'
        $name, $seen = Invoke-Bash 'echo $1; echo ${!1}' ([ref]$value) -Session Default
        $seen | Should -Be old
        Invoke-Bash "echo `${$name-unset}" | Should -Be unset
    }

    It 'turns <Old> into the <Type> <Text>' -ForEach @(
        @{ Old = 0; Text = '42'; Type = [int] }
        @{ Old = 0; Text = '9999999999'; Type = [long] }
        @{ Old = 1.5; Text = '2.5'; Type = [double] }
        @{ Old = 0; Text = 'many'; Type = [string] }
        @{ Old = 'text'; Text = '42'; Type = [string] }
        @{ Old = $null; Text = 'set'; Type = [string] }
    ) {
        $value = $Old
        Invoke-Bash 'printf -v "$1" %s "$2"' ([ref]$value) $Text
        $value | Should -BeOfType $Type
        "$value" | Should -Be $Text
    }

    It 'carries an array' {
        $list = 'a', 'b'
        Invoke-Bash 'declare -n r=$1; r+=("${r[0]}${r[1]}")' ([ref]$list)
        $list | Should -Be a, b, ab
    }

    It 'carries a dictionary, whose keys stay distinct in case' {
        $table = @{ key = 1 }
        Invoke-Bash 'declare -n r=$1; r[KEY]=upper; ((r[key]++))' ([ref]$table)
        $table['key'], $table['KEY'], $table.Count | Should -Be 2, upper, 2
        $table['key'] | Should -BeOfType ([int])
    }

    It 'gives back a <Label> as it went' -ForEach @(
        @{ Label = 'hashtable'; Value = @{ Port = 1 } }
        @{ Label = 'ordered dictionary'; Value = [ordered]@{ z = 0; Port = 1; a = 0 } }
        @{ Label = 'custom object'; Value = [pscustomobject]@{ z = 0; Port = 1 } }
        @{ Label = 'typed dictionary'; Value = & {
            ($typed = [System.Collections.Generic.Dictionary[string, int]]::new([StringComparer]::OrdinalIgnoreCase)).Port = 1; $typed } }
    ) {
        $back = $Value
        Invoke-Bash 'declare -n r=$1; ((r[Port]++)); r[added]=3' ([ref]$back)
        $back.GetType() | Should -Be $Value.GetType()
        $back.port, $back.ADDED, $Value.port | Should -Be 2, 3, 1
        $back.port | Should -BeOfType ([int])
        if ($Value -is [ordered]) { $back.Keys | Should -Be z, Port, a, added }
    }

    It 'gives back a list of type <_>' -ForEach 'int[]', 'System.Collections.Generic.List[int]', 'System.Collections.ArrayList' {
        $list = (1, 2) -as $_
        Invoke-Bash 'declare -n r=$1; r+=(3)' ([ref]$list)
        $list.GetType() | Should -Be ($_ -as [type])
        $list[2] | Should -BeOfType ([int])
    }

    It 'binds both ways in -Variable' {
        $count, $list, $table, $gone = 1, @(), @{}, 'here'
        $bindings = @{ n = [ref]$count; l = [ref]$list; t = [ref]$table; g = [ref]$gone }
        Invoke-Bash '((n += 1)); l+=(x); t[k]=v; unset g' -Variable $bindings
        $count, $list[0], $table['k'], $gone | Should -Be 2, x, v, $null
    }
}

Describe 'ConvertTo-BashLiteral' {
    AfterEach { & $restore }

    It 'writes text that reads back the same: <_>' -ForEach 'plain', '', "it's", '$(no) `no` "q" \ * ~', "two`nlines`r`t", 'é😀' {
        (Invoke-Bash "v=$(ConvertTo-BashLiteral $_)" -AsResult).Variables['v'] | Should -BeExactly $_
    }

    It 'writes a list' {
        (Invoke-Bash "v=$(ConvertTo-BashLiteral 'a b', '', '[3]=x')" -AsResult).Variables['v'] | Should -BeExactly 'a b', '', '[3]=x'
    }

    It 'writes a dictionary' {
        $table = (Invoke-Bash "declare -A v=$(ConvertTo-BashLiteral @{ 'a]$(no)' = "it's" })" -AsResult).Variables['v']
        $table['a]$(no)'] | Should -BeExactly "it's"
    }

    It 'converts each piped item' {
        'a b', 1 | ConvertTo-BashLiteral | Should -BeExactly "'a b'", "'1'"
    }
}
