"""Runs the blocks of docs/tutorial.md in order, in an empty folder. Needs the Python package."""

from __future__ import annotations

import os
import re
import subprocess
import sys
import tempfile

from scripts import runner

INTERPRETERS = {"sh": ["bash", "-ec"], "python": [sys.executable, "-c"]}


def main() -> None:
    mkp = runner.parser(__doc__).parse_args().mkp.resolve()
    page = (runner.ROOT / "docs/tutorial.md").read_text(encoding="utf-8")
    blocks = re.findall(r"^```(\w+)\n(.*?)^```$", page, re.DOTALL | re.MULTILINE)
    if not blocks:
        sys.exit("the tutorial has no blocks")
    path = f"{mkp.parent}{os.pathsep}{os.environ['PATH']}"
    environment = os.environ | {"PATH": path, "MKP_CACHE": "off"}
    with tempfile.TemporaryDirectory() as folder:
        for language, code in blocks:
            command = [*INTERPRETERS[language], code]
            if subprocess.run(command, cwd=folder, env=environment, check=False).returncode != 0:
                sys.exit(f"this block failed:\n{code}")
    print(f"All {len(blocks)} blocks of the tutorial ran")


if __name__ == "__main__":
    main()
