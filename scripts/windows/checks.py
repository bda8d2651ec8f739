"""Tries the Windows zip under Wine: checks.py ZIP LINUX_PROGRAM [PARTS]. It needs a display."""

import json
import math
import os
import re
import signal
import struct
import subprocess
import sys
import tempfile
import traceback
import zipfile
from pathlib import Path

from wine import Editor, Program, Wine, wait, windows_path, xdotool

BLOCK = {
    "tugcad": 1,
    "parameters": {"height": 10},
    "nodes": [{"id": "block", "type": "box", "size": [60, 20, "height"]}],
}


def close(one: float, other: float) -> bool:
    return math.isclose(one, other, rel_tol=1e-6)


class Checks:
    def __init__(self, windows: Wine, linux: Program, parts: list[Path]) -> None:
        self.windows, self.linux, self.parts, self.folder = windows, linux, parts, windows.folder

    def block(self, name: str) -> Path:
        path = self.folder / f"{name}.tug.json"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(BLOCK))
        return path

    def volume(self, path: Path) -> float:
        """As Linux reads it."""
        return float(sum(part["volume"] for part in self.linux.ask("info", path)["parts"]))

    def check_speech(self) -> None:
        clip = self.folder / "said.wav"
        words = "drill a six millimetre hole here"
        subprocess.run(["espeak-ng", "-v", "en-us", "-s", "150", words, "-w", clip], check=True)
        # This also fetches the model, which Windows is then shown.
        expected = self.linux.ask("listen", clip)
        models = Path(os.environ.get("HF_HOME", Path.home() / ".cache/huggingface"))
        self.windows.variables["HF_HOME"] = windows_path(models)
        heard = self.windows.ask("listen", clip)
        assert heard["command"] == expected["command"] and "6.0" in str(heard["command"]), heard

    def check_doctor(self) -> None:
        findings = {finding["name"]: finding for finding in self.windows.ask("doctor")}
        assert all(findings[name]["ok"] for name in ["OpenCASCADE", "OpenGL", "speech model"]), (
            findings
        )
        # That is the loader's answer, so the loader works.
        assert "no OpenXR runtime answers" in findings["OpenXR"]["detail"], findings

    def check_volumes_and_names(self) -> None:
        examples = sorted(self.windows.program.parent.glob("examples/*.tug.json"))
        assert examples
        different = []
        for path in [*examples, *self.parts]:
            both = [self.windows, self.linux]
            ours, theirs = (program.ask("info", path) for program in both)
            names = [sorted((e["part"], e["name"]) for e in p.ask("names", path)) for p in both]
            pairs = zip(ours["parts"], theirs["parts"], strict=True)
            is_same = (
                all(close(a["volume"], b["volume"]) for a, b in pairs) and names[0] == names[1]
            )
            print(f"  {path.name}: {len(names[1])} names, {'same' if is_same else 'DIFFERENT'}")
            if not is_same or ours["frozen"] != theirs["frozen"]:
                different.append(path.name)
        assert not different, different

    def check_drag_and_save_on_a_long_path(self) -> None:
        path = self.block("/".join(["a long folder, größer als 部品"] * 10) + "/part")
        assert len(str(path)) > 300
        for out in [path.with_name("new.tug.json"), path]:
            self.windows.ask("drag", path, "--grab", "FT(block)", "--by", "0,0,5", "-o", out)
            assert close(self.volume(out), 60 * 20 * 15)
        assert len(list(path.parent.iterdir())) == 2

    def check_exports(self) -> None:
        path = self.block("exported")
        out = {end: path.with_name(f"out.{end}") for end in ["step", "stl", "3mf", "glb", "png"]}
        self.windows.ask("render", path, "-o", out["png"])
        for ending in ["step", "stl", "3mf", "glb"]:
            self.windows.ask("convert", path, out[ending])
        assert close(self.volume(out["step"]), 60 * 20 * 10)
        assert struct.unpack_from("<I", out["stl"].read_bytes(), 80) == (12,)
        with zipfile.ZipFile(out["3mf"]) as package:
            assert package.read("3D/3dmodel.model").count(b"<triangle ") == 12
        self.linux.ask("convert", path, path.with_name("linux.glb"))
        assert out["glb"].read_bytes() == path.with_name("linux.glb").read_bytes()
        # An empty picture would pack far smaller.
        self.linux.ask("render", path, "-o", path.with_name("linux.png"))
        assert 0.8 < out["png"].stat().st_size / path.with_name("linux.png").stat().st_size < 1.25
        for part in [part for part in self.parts if part.suffix == ".FCStd"][:1]:
            self.windows.ask("convert", part, self.folder / "back.FCStd")
            assert close(self.volume(self.folder / "back.FCStd"), self.volume(part))

    def check_mouse_drag_and_save(self) -> None:
        path = self.block("dragged")
        editor = Editor(self.windows, path)
        editor.point_at([30, 10, 10])
        editor.press(True)
        for height in [12, 15]:
            editor.point_at([30, 10, height])
        editor.wait(lambda state: state["dragging"])
        editor.press(False)
        editor.wait(lambda state: state["modified"])
        editor.settle()
        xdotool("key", "ctrl+s")
        editor.wait(lambda state: not state["modified"])
        editor.quit()
        assert abs(self.volume(path) / (60 * 20) - 15) < 0.3

    def check_killed_worker_and_killed_editor(self) -> None:
        path, out = self.block("killed"), self.folder / "survived.step"
        editor = Editor(self.windows, path)
        workers = self.windows.processes(" worker")
        assert workers
        for worker in workers:
            os.kill(worker, signal.SIGKILL)
        editor.type("set height to 12")
        editor.type(f"export {out.name}")
        wait("the export", out.exists)
        assert close(self.volume(out), 60 * 20 * 12)

        journals = "drive_c/users/*/AppData/Local/tugcad/journals/*.journal"
        wait("the journal", lambda: list(self.windows.prefix.glob(journals)))
        # A stopped worker cannot see its input end, so only its job can end it.
        for worker in self.windows.processes(" worker"):
            os.kill(worker, signal.SIGSTOP)
        editor.process.kill()
        wait("the worker to end", lambda: not self.windows.processes(" worker"))
        editor = Editor(self.windows, path)
        editor.type("recover my work")
        editor.wait(lambda state: state["modified"])
        editor.type("save")
        editor.wait(lambda state: not state["modified"])
        editor.quit()
        assert close(self.volume(path), 60 * 20 * 12)

    def check_double_click(self) -> None:
        consoles = len(self.windows.processes(""))
        self.windows.run("wine", "start", windows_path(self.windows.program))
        assert xdotool("search", "--sync", "--onlyvisible", "--name", "Untitled.*tugcad$")
        shown = ["search", "--onlyvisible", "--class", "conhost"]
        wait("the console to close", lambda: not xdotool(*shown))
        self.windows.run("wine", "taskkill", "/im", "tugcad.exe")
        wait("all to end", lambda: len(self.windows.processes("")) <= consoles)

    def check_fast_gpu_is_asked_for(self) -> None:
        command = ["x86_64-w64-mingw32-objdump", "-p", str(self.windows.program)]
        exports = subprocess.run(command, capture_output=True, text=True, check=True).stdout
        for name in ["NvOptimusEnablement", "AmdPowerXpressRequestHighPerformance"]:
            assert re.search(rf"\[ *\d+\] {name}$", exports, re.MULTILINE), name


def sample(folder: Path) -> list[Path]:
    """Five FreeCAD files and five STEP files, evenly from those under a megabyte."""
    chosen = []
    for endings in [{".fcstd"}, {".step", ".stp"}]:
        files = sorted(path for path in folder.rglob("*") if path.suffix.lower() in endings)
        small = [path for path in files if path.stat().st_size < 1 << 20]
        chosen += small[:: max(1, len(small) // 5)][:5]
    return chosen


def main(archive: Path, program: Path, parts: Path | None = None) -> int:
    with tempfile.TemporaryDirectory(prefix="tugcad für 设计 ") as folder:
        windows = Wine(archive, Path(folder))
        checks = Checks(
            windows, Program([str(program)], Path(folder)), sample(parts) if parts else []
        )
        failed = []
        for name in [name for name in vars(Checks) if name.startswith("check_")]:
            print(name, flush=True)
            try:
                getattr(checks, name)()
            except Exception:
                traceback.print_exc()
                failed.append(name)
        windows.run("wineserver", "--kill")
    print(f"Failed: {', '.join(failed)}" if failed else "All is well.")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main(*(Path(argument).resolve() for argument in sys.argv[1:])))
