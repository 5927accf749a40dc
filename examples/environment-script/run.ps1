Import-Module "$PSScriptRoot/../../BashSemantics.psd1"

$path = $env:PATH
Import-BashScript "$PSScriptRoot/activate.sh" staging
"url: $env:APP_URL"
"PATH changed: $($env:PATH -ne $path)"

app_leave
"url is set: $(Test-Path env:APP_URL)"
"PATH changed: $($env:PATH -ne $path)"
