"""Cross-builds the OpenCASCADE toolkits that tugcad uses, as DLLs, with mingw.

    build_occt.py SOURCE WORK PREFIX

Most of a file's time goes into its headers, so the files of a package are compiled together, as one
unit. WORK keeps each finished unit, and a build that is cut short goes on from there.
"""

import os
import re
import shutil
import subprocess
import sys
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path

COMPILER = "x86_64-w64-mingw32-g++-posix"
ARCHIVER = "x86_64-w64-mingw32-ar"
# With all that they need.
WANTED = ["TKFillet", "TKOffset", "TKMesh", "TKDESTEP"]
# opencascade-sys names these to the linker, and tugcad calls nothing in them.
NAMED_ONLY = ["TKFeat", "TKDEIGES", "TKDESTL"]
# STEP's reader links these, and never calls them.
UNUSED = {"TKHLR", "TKService", "TKV3d", "TKVCAF"}
# The definitions are those of OpenCASCADE's own release build for mingw.
FLAGS = [
    *["-std=gnu++17", "-w", "-pipe", "-Wa,-mbig-obj", "-DNDEBUG", "-DNo_Exception"],
    *["-DOCC_CONVERT_SIGNALS", "-DUNICODE", "-D_UNICODE", "-D_USE_MATH_DEFINES"],
    "-D_WIN32_WINNT=0x0601",
]
SYSTEM_LIBRARIES = [
    *["advapi32", "gdi32", "user32", "shell32", "ole32", "uuid", "windowscodecs"],
    *["wsock32", "psapi", "winmm"],
]
# Larger units gain little, and clash more often.
MAX_UNIT_BYTES = 600_000

MACRO = re.compile(r"^\s*#\s*define\s+(\w+)", re.MULTILINE)
STATIC = re.compile(r"^(?:static|inline)\s[^;=(){}]*?(\w+)\s*[;=(\[]", re.MULTILINE)
# These change what the headers after them mean.
LONER = re.compile(r"#\s*include\s*<windows\.h>|Bison|FLEX_SCANNER|using namespace")


def read(path: Path) -> str:
    return path.read_text(encoding="latin-1")


class Source:
    """OpenCASCADE's `src` folder: toolkits list packages, and packages list files."""

    def __init__(self, root: Path) -> None:
        self.root = root

    def listed(self, folder: str, listing: str) -> list[str]:
        return read(self.root / folder / listing).split()

    def needs(self, toolkit: str) -> list[str]:
        """Every toolkit below `toolkit`, each after those that it needs, and then itself."""
        order: list[str] = []

        def visit(name: str) -> None:
            if name.startswith("TK") and name not in order:
                for below in self.listed(name, "EXTERNLIB"):
                    visit(below)
                order.append(name)

        visit(toolkit)
        return order

    def files(self, package: str) -> list[Path]:
        names = self.listed(package, "FILES")
        return [
            self.root / package / name for name in names if name.endswith((".cxx", ".cpp", ".c"))
        ]


def units(files: list[Path]) -> list[list[Path]]:
    """Packs files so that no unit has a local name twice: overloads would mix in silence."""
    packed: list[tuple[list[Path], set[str]]] = []
    alone = []
    for file in files:
        text = read(file)
        if file.suffix == ".c" or LONER.search(text):
            alone.append([file])
            continue
        names = set(STATIC.findall(text))
        for unit, taken in packed:
            if not names & taken and sum(f.stat().st_size for f in unit) < MAX_UNIT_BYTES:
                unit.append(file)
                taken |= names
                break
        else:
            packed.append(([file], names))
    return [unit for unit, _ in packed] + alone


def compile_unit(unit: list[Path], folder: Path, flags: list[str]) -> list[Path]:
    """Compiles what of `unit` goes together, and returns the files that clashed with it."""
    stem = folder / unit[0].stem.replace(".", "_")
    with stem.with_suffix(".cxx").open("w", encoding="utf-8") as text:
        for file in unit:
            text.write(f'#include "{file}"\n')
            text.writelines(f"#undef {macro}\n" for macro in MACRO.findall(read(file)))
    language = "c" if unit[0].suffix == ".c" else "c++"
    command = [COMPILER, *flags, "-x", language, "-c", f"{stem}.cxx", "-o", f"{stem}.o"]
    result = subprocess.run(command, capture_output=True, text=True, errors="replace")
    if result.returncode == 0:
        stem.with_suffix(".done").write_text("\n".join(file.name for file in unit))
        return []
    if len(unit) == 1:
        raise RuntimeError(f"{unit[0]} does not compile:\n{result.stderr}")
    clashed = blamed(unit, result.stderr) or unit[len(unit) // 2 :]
    return clashed + compile_unit([file for file in unit if file not in clashed], folder, flags)


def blamed(unit: list[Path], messages: str) -> list[Path]:
    """The files, but for the first, that the compiler was reading at each of its errors."""
    found, current = set(), ""
    for line in messages.splitlines():
        if (named := re.search(r"(\w+\.cxx):\d", line)) and "note:" not in line:
            current = named[1] if any(file.name == named[1] for file in unit) else current
        if "error" in line:
            found.add(current)
    return [file for file in unit[1:] if file.name in found]


def compile_package(files: list[Path], folder: Path, flags: list[str]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    done = {name for record in folder.glob("*.done") for name in read(record).split()}
    left = [file for file in files if file.name not in done]
    while left:
        left = [file for unit in units(left) for file in compile_unit(unit, folder, flags)]


def link(toolkit: str, below: list[str], work: Path, prefix: Path) -> None:
    objects = [record.with_suffix(".o") for record in sorted((work / toolkit).glob("*/*.done"))]
    command = [COMPILER, "-shared", "-s", "-o", prefix / f"bin/{toolkit}.dll", *objects]
    # mingw exports no virtual table otherwise.
    command += ["-Wl,--export-all-symbols", f"-Wl,--out-implib,{prefix}/lib/lib{toolkit}.dll.a"]
    command += [f"-L{prefix}/lib", *(f"-l{name}" for name in [*below, *SYSTEM_LIBRARIES])]
    subprocess.run(list(map(str, command)), check=True)


def describe(prefix: Path) -> None:
    """Writes what opencascade-sys asks CMake for. It comes last, and so marks a whole prefix."""
    config = prefix / "lib/cmake/opencascade/OpenCASCADEConfig.cmake"
    config.parent.mkdir(parents=True, exist_ok=True)
    config.write_text(
        'get_filename_component(prefix "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)\n'
        "set(OpenCASCADE_MAJOR_VERSION 7)\n"
        "set(OpenCASCADE_MINOR_VERSION 8)\n"
        'set(OpenCASCADE_INCLUDE_DIR "${prefix}/include/opencascade")\n'
        'set(OpenCASCADE_LIBRARY_DIR "${prefix}/lib")\n'
        "set(OpenCASCADE_BUILD_SHARED_LIBS ON)\n"
    )


def main(root: Path, work: Path, prefix: Path) -> None:
    source, headers = Source(root / "src"), prefix / "include/opencascade"
    for folder in [headers, prefix / "bin", prefix / "lib", prefix / "licenses"]:
        folder.mkdir(parents=True, exist_ok=True)
    for header in source.root.glob("*/*"):
        if header.suffix in {".h", ".hxx", ".lxx", ".gxx"}:
            shutil.copy2(header, headers)
    for licence in ["LICENSE_LGPL_21.txt", "OCCT_LGPL_EXCEPTION.txt"]:
        shutil.copy(root / licence, prefix / "licenses")

    toolkits = list(dict.fromkeys(name for wanted in WANTED for name in source.needs(wanted)))
    pool = ThreadPoolExecutor(os.cpu_count())
    try:
        jobs: dict[str, list[Future[None]]] = {}
        for toolkit in toolkits:
            flags = [*FLAGS, f"-I{headers}", "-O0" if toolkit in UNUSED else "-O2"]
            jobs[toolkit] = [
                pool.submit(compile_package, source.files(name), work / toolkit / name, flags)
                for name in source.listed(toolkit, "PACKAGES")
            ]
        for count, toolkit in enumerate(toolkits, start=1):
            for job in jobs[toolkit]:
                job.result()
            link(toolkit, source.needs(toolkit)[:-1], work, prefix)
            print(f"{toolkit}: {count} of {len(toolkits)}", flush=True)
    finally:
        pool.shutdown(cancel_futures=True)
    for toolkit in NAMED_ONLY:
        subprocess.run([ARCHIVER, "rc", prefix / f"lib/lib{toolkit}.a"], check=True)
    describe(prefix)


if __name__ == "__main__":
    main(*(Path(argument).resolve() for argument in sys.argv[1:]))
