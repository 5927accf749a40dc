# Turns the pages of docs/help into the files that Get-Help reads. Syntax and types come from the cmdlets themselves.
using namespace System.Management.Automation

$ErrorActionPreference = 'Stop'

# The text under each heading of that level, by heading.
function Split-Section([string] $Text, [int] $Level) {
    $sections = [ordered]@{}
    $parts = $Text -split "(?m)^#{$Level} (.+)\n"
    for ($i = 1; $i -lt $parts.Count; $i += 2) { $sections[$parts[$i]] = $parts[$i + 1].Trim() }
    $sections
}

function Read-Page([string] $Path) {
    $text = [System.IO.File]::ReadAllText($Path).ReplaceLineEndings("`n")
    $page = Split-Section $text 2
    $page.Synopsis = ($text -split '\n\n')[1]
    $page.Described = @{}
    foreach ($entry in (Split-Section $page.Parameters 3).GetEnumerator()) {
        foreach ($name in $entry.Key -split ', ') { $page.Described[$name.TrimStart('-')] = $entry.Value }
    }

    $page
}

function ConvertTo-XmlText([string] $Text) { [System.Security.SecurityElement]::Escape($Text) }

function ConvertTo-Paragraph([string] $Markdown) {
    foreach ($paragraph in $Markdown -split '\n\n') {
        "<maml:para>$(ConvertTo-XmlText $paragraph.Replace("`n", ' ').Replace('`', ''))</maml:para>"
    }
}

function ConvertTo-Parameter([CommandParameterInfo] $Parameter, [string] $Description) {
    $isSwitch = $Parameter.ParameterType -eq [switch]
    $hasWildcards = [bool]$Parameter.Attributes.Where{ $_ -is [SupportsWildcardsAttribute] }
    $binding = @(if ($Parameter.ValueFromPipeline) { 'ByValue' }; if ($Parameter.ValueFromPipelineByPropertyName) { 'ByPropertyName' })
    $attributes = @(
        "required='$($Parameter.IsMandatory)' globbing='$hasWildcards'".ToLowerInvariant()
        "pipelineInput='$($binding ? "true ($($binding -join ', '))" : 'false')'"
        "position='$($Parameter.Position -ge 0 ? $Parameter.Position : 'named')' aliases='$($Parameter.Aliases -join ', ')'"
    )
    "<command:parameter $attributes><maml:name>$($Parameter.Name)</maml:name>"
    "<maml:description>$(ConvertTo-Paragraph $Description)</maml:description>"
    if (-not $isSwitch) { "<command:parameterValue required='true'>$($Parameter.ParameterType.Name)</command:parameterValue>" }
    "<dev:type><maml:name>$($Parameter.ParameterType.Name)</maml:name></dev:type></command:parameter>"
}

function ConvertTo-Example([string] $Title, [string] $Markdown) {
    $code, $output = [regex]::Matches($Markdown, '(?ms)^```\w+\n(.*?)\n```').ForEach{ ConvertTo-XmlText $_.Groups[1].Value }
    "<command:example><maml:title>--- $(ConvertTo-XmlText $Title) ---</maml:title><dev:code>$code</dev:code>"
    "<dev:remarks><maml:para>Output:`n$output</maml:para></dev:remarks></command:example>"
}

function ConvertTo-Command([CmdletInfo] $Cmdlet, [string] $Folder) {
    $page = Read-Page "$Folder/$($Cmdlet.Name).md"
    $page.Described.WhatIf = 'Shows what would happen, and changes nothing.'
    $page.Described.Confirm = 'Asks before each change.'
    $parameters = [ordered]@{}
    $syntax = foreach ($set in $Cmdlet.ParameterSets) {
        "<command:syntaxItem><maml:name>$($Cmdlet.Name)</maml:name>"
        foreach ($parameter in $set.Parameters.Where{ $_.Name -notin [Cmdlet]::CommonParameters }) {
            $description = $page.Described[$parameter.Name] ?? $(throw "The help of $($Cmdlet.Name) lacks -$($parameter.Name).")
            if ($description -match '^See (\S+)\.$') { $description = (Read-Page "$Folder/$($Matches[1]).md").Described[$parameter.Name] }
            ($parameters[$parameter.Name] = "$(ConvertTo-Parameter $parameter $description)")
        }

        '</command:syntaxItem>'
    }

    $outputs = $Cmdlet.OutputType.ForEach{ "<command:returnValue><dev:type><maml:name>$_</maml:name></dev:type></command:returnValue>" }
    $examples = foreach ($example in (Split-Section $page.Examples 3).GetEnumerator()) { ConvertTo-Example $example.Key $example.Value }
    $links = $page.'See also' -split '\n' -replace '^- (.*)', '<maml:navigationLink><maml:linkText>$1</maml:linkText></maml:navigationLink>'
    @"
<command:command xmlns:maml="http://schemas.microsoft.com/maml/2004/10" xmlns:dev="http://schemas.microsoft.com/maml/dev/2004/10"
  xmlns:command="http://schemas.microsoft.com/maml/dev/command/2004/10">
<command:details><command:name>$($Cmdlet.Name)</command:name>
<maml:description>$(ConvertTo-Paragraph $page.Synopsis)</maml:description></command:details>
<maml:description>$(ConvertTo-Paragraph $page.Description)</maml:description>
<command:syntax>$syntax</command:syntax>
<command:parameters>$($parameters.Values)</command:parameters>
<command:returnValues>$outputs</command:returnValues>
<command:examples>$examples</command:examples>
<command:relatedLinks>$links</command:relatedLinks>
</command:command>
"@
}

function ConvertTo-Topic([string] $Path) {
    $title, $synopsis, $blocks = [System.IO.File]::ReadAllText($Path).ReplaceLineEndings("`n").Trim() -split '\n\n'
    'TOPIC', "    $($title.Substring(2))", '', 'SHORT DESCRIPTION', "    $synopsis", ''
    $isCode = $false
    foreach ($block in $blocks) {
        if ($block -match '^## (.*)') {
            $Matches[1].ToUpperInvariant()
            continue
        }

        $isCode = $isCode -or $block.StartsWith('```')
        $lines = $isCode ? ($block -split '\n' -notmatch '^```(?!output)' -replace '^', '    ' -replace ' *```output', 'Output:')
            : $block -match '^[|-]' ? ($block -replace '`([^`]*)`([^|\n]*)', '$1$2  ' -split '\n')
            : [regex]::Matches($block.Replace("`n", ' ').Replace('`', ''), '\S.{0,74}(?= |$)').Value
        @($lines -replace '^', '    ') + ''
        $isCode = $isCode -and -not $block.EndsWith('```')
    }
}

function Export-Help([string] $Source, [string] $Assemblies, [string] $Destination) {
    # Loaded from memory, so that the files stay unlocked and a module that is already imported does not clash.
    $context = [System.Runtime.Loader.AssemblyLoadContext]::new('help')
    $null, $assembly = 'Engine', 'PowerShell' | ForEach-Object {
        $context.LoadFromStream([System.IO.MemoryStream]::new([System.IO.File]::ReadAllBytes("$Assemblies/BashSemantics.$_.dll")))
    }

    $commands = foreach ($type in $assembly.GetExportedTypes()) {
        foreach ($cmdlet in $type.GetCustomAttributes([CmdletAttribute], $false)) {
            ConvertTo-Command ([CmdletInfo]::new("$($cmdlet.VerbName)-$($cmdlet.NounName)", $type)) $Source
        }
    }

    $null = [System.IO.Directory]::CreateDirectory($Destination)
    ([xml]"<helpItems schema='maml' xmlns='http://msh'>$commands</helpItems>").Save("$Destination/BashSemantics.PowerShell.dll-Help.xml")
    Set-Content -LiteralPath "$Destination/about_BashSemantics.help.txt" (ConvertTo-Topic "$Source/about_BashSemantics.md")
}

Export-ModuleMember Export-Help
