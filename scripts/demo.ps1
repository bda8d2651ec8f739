# Builds tugcad on Windows with MSVC, puts OpenCASCADE's libraries beside it, and opens the editor.
# It needs Rust, Visual Studio's C++ build tools, CMake, and Python with pip.
[CmdletBinding()]
param()
Set-StrictMode -Version Latest
$ErrorActionPreference = 'Stop'
$checkout = Split-Path -Parent $PSScriptRoot

$tools = [ordered]@{ cargo = 'Rustlang.Rustup'; cmake = 'Kitware.CMake'; py = 'Python.Python.3.12' }
foreach ($tool in $tools.GetEnumerator()) {
    if (-not (Get-Command $tool.Key -ErrorAction SilentlyContinue)) {
        throw "There is no $($tool.Key). Run: winget install $($tool.Value)"
    }
}

cargo build --locked --release --manifest-path (Join-Path $checkout 'Cargo.toml')
if ($LASTEXITCODE -ne 0) {
    throw 'The build failed.'
}

$target = if ($env:CARGO_TARGET_DIR) { $env:CARGO_TARGET_DIR } else { Join-Path $checkout 'target' }
$release = Join-Path $target 'release'
$occt = $env:TUGCAD_OCCT_ROOT
if (-not $occt) {
    $occt = Join-Path $env:LOCALAPPDATA 'tugcad/occt-7.8.1-msvc'
}
Get-ChildItem -LiteralPath $occt -Filter 'TK*.dll' -Recurse | Copy-Item -Destination $release

& (Join-Path $release 'tugcad.exe') view (Join-Path $checkout 'examples/bracket.tug.json')
exit $LASTEXITCODE
