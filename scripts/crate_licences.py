"""Copies the licence files of the crates in `cargo metadata`'s output into a folder."""

import json
import shutil
import sys
from pathlib import Path

NOTICES = ("LICENSE", "LICENCE", "COPYING", "NOTICE", "UNLICENSE", "OFL", "UFL")


def main(destination: Path) -> None:
    index = []
    for crate in json.load(sys.stdin)["packages"]:
        if crate["source"] is None:
            continue
        name = f"{crate['name']}-{crate['version']}"
        index.append(f"{name}: {crate['license']}\n")
        for path in Path(crate["manifest_path"]).parent.rglob("*"):
            if path.is_file() and path.name.upper().startswith(NOTICES):
                (destination / name).mkdir(exist_ok=True)
                shutil.copy(path, destination / name)
    (destination / "INDEX.txt").write_text("".join(sorted(index)), encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
