"""The Windows program under Wine, and the Linux one to compare it with."""

import json
import os
import queue
import subprocess
import threading
import time
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

# Only a hang takes this many seconds.
PATIENCE = 240

# Wine 8 lacks this library of Windows 10, from which Rust takes its random numbers.
BCRYPT = """
unsigned char SystemFunction036(void *, unsigned long);
__declspec(dllexport) int ProcessPrng(void *to, long long n) { return SystemFunction036(to, n); }
"""


def wait(what: str, reached: Callable[[], object]) -> None:
    deadline = time.monotonic() + PATIENCE
    while not reached():
        assert time.monotonic() < deadline, f"waited in vain for {what}"
        time.sleep(0.1)


def xdotool(*arguments: object) -> str:
    command = ["xdotool", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE).stdout.strip()


def windows_path(path: Path) -> str:
    return "Z:" + str(path).replace("/", "\\")


class Program:
    """A tugcad that is run in `folder`."""

    def __init__(self, command: list[str], folder: Path, **variables: str) -> None:
        self.command, self.folder = command, folder
        self.variables = {**os.environ, "LC_ALL": "C.UTF-8", **variables}

    def spell(self, argument: str | Path) -> str:
        return str(argument)

    def start(self, *arguments: str | Path) -> "subprocess.Popen[str]":
        command, pipe = [*self.command, *map(self.spell, arguments)], subprocess.PIPE
        return subprocess.Popen(
            command, cwd=self.folder, env=self.variables, stdin=pipe, stdout=pipe, encoding="utf-8"
        )

    def ask(self, *arguments: str | Path) -> Any:
        process = self.start(*arguments, "--json")
        printed, _ = process.communicate(timeout=PATIENCE)
        assert process.returncode == 0, f"{arguments} ended with {process.returncode}: {printed}"
        return json.loads(printed)


class Wine(Program):
    """The program of `archive`, unpacked in `folder`, with a Windows of its own there."""

    def __init__(self, archive: Path, folder: Path) -> None:
        self.prefix = folder / "wine"
        with zipfile.ZipFile(archive) as unpacked:
            unpacked.extractall(folder)
        self.program = folder / archive.stem / "tugcad.exe"
        command = ["wine", windows_path(self.program)]
        super().__init__(command, folder, WINEPREFIX=str(self.prefix), WINEDEBUG="-all")
        # With .NET and a browser left out, a new Windows asks for no download.
        self.variables["WINEDLLOVERRIDES"] = "mscoree=;mshtml="
        for name in ["XDG_STATE_HOME", "XDG_CACHE_HOME"]:
            self.variables.pop(name, None)
        self.prefix.mkdir()
        self.run("wineserver", "--persistent")
        self.run("wineboot", "--init")
        library = self.prefix / "drive_c/windows/system32/bcryptprimitives.dll"
        if not library.exists():
            compiler = ["x86_64-w64-mingw32-gcc-posix", "-shared", "-o", str(library), "-xc", "-"]
            subprocess.run(compiler, input=BCRYPT, text=True, check=True)

    def spell(self, argument: str | Path) -> str:
        return windows_path(argument) if isinstance(argument, Path) else argument

    def run(self, *command: str) -> None:
        quiet = subprocess.DEVNULL
        subprocess.run(command, env=self.variables, stdout=quiet, stderr=quiet, check=True)

    def processes(self, ending: str) -> list[int]:
        """Those of this Windows whose command line ends so."""
        found = []
        for folder in Path("/proc").glob("[0-9]*"):
            try:
                line = (folder / "cmdline").read_bytes().replace(b"\0", b" ").strip()
                is_ours = os.fsencode(self.prefix) in (folder / "environ").read_bytes()
            except OSError:
                continue
            if is_ours and line.endswith(ending.encode()):
                found.append(int(folder.name))
        return found


class Editor:
    """`tugcad view --control`, which prints its state whenever that changes."""

    def __init__(self, wine: Wine, *arguments: str | Path) -> None:
        self.process = wine.start("view", "--control", "--size", "1000x640", *arguments)
        self.state: dict[str, Any] = {}
        self.lines: queue.Queue[str] = queue.Queue()
        threading.Thread(target=self.listen, daemon=True).start()
        self.settle()
        self.window = xdotool("search", "--sync", "--onlyvisible", "--name", "tugcad$")
        xdotool("windowfocus", "--sync", self.window)

    def listen(self) -> None:
        assert self.process.stdout
        for line in self.process.stdout:
            self.lines.put(line)
        self.lines.put("")

    def wait(self, reached: Callable[[dict[str, Any]], object]) -> None:
        while not (self.state and reached(self.state)):
            line = self.lines.get(timeout=PATIENCE)
            assert line, f"the editor has ended, in the state {self.state}"
            self.state = json.loads(line)

    def settle(self) -> None:
        self.wait(
            lambda s: s["path"] and not (s["busy"] or s["dragging"] or s["window"]["gliding"])
        )

    def type(self, line: str) -> None:
        print(line, file=self.process.stdin, flush=True)

    def point_at(self, spot: list[float]) -> None:
        columns = self.state["window"]["model_to_pixels"]
        x, y, _, w = (
            sum(columns[4 * column + row] * value for column, value in enumerate([*spot, 1.0]))
            for row in range(4)
        )
        pixel = [round(x / w), round(y / w)]
        xdotool("mousemove", "--window", self.window, *pixel)
        self.wait(lambda state: state["window"]["mouse"] == pixel)

    def press(self, is_down: bool) -> None:
        xdotool("mousedown" if is_down else "mouseup", 1)
        self.wait(lambda state: state["window"]["mouse_down"] == is_down)

    def quit(self) -> None:
        assert self.process.stdin
        self.process.stdin.close()
        assert self.process.wait(PATIENCE) == 0
