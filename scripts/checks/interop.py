"""Check that the exported models and docs/features.md suffice to run a policy in onnxruntime."""

from __future__ import annotations

import json
import tempfile
from pathlib import Path

import numpy as np
import onnxruntime

from scripts import onnx_solve, runner

FIXTURES = runner.ROOT / "tests/fixtures/v1"
SHAPES = [
    "--family ri --items 50 --knapsacks 3 --capacity 20 --count 10",
    "--family li --items 50 --knapsacks 5 --capacity 10 --count 10",
    "--family qi --items 50 --knapsacks 3 --capacity 40 --count 10",
    "--family weak --items 60 --knapsacks 20 --count 5",
    "--family uncorrelated --items 100 --knapsacks 10 --count 3",
    "--family uniform --items 50 --knapsacks 1 --capacity 12.5 --count 3",
]


def require(holds: object, message: str) -> None:
    if not holds:
        raise SystemExit(message)


def export(mkp: Path, model: object, folder: Path) -> onnxruntime.InferenceSession:
    runner.run(mkp, "export", model, "--out", folder / "model.onnx")
    return onnxruntime.InferenceSession(str(folder / "model.onnx"))


def packings(mkp: Path, lines: list[str], *flags: object) -> list[list[int | None]]:
    arguments = ["solve", "-", "--solver", "policy", "--json", *flags]
    return [a["assignment"] for a in runner.run_json(mkp, *arguments, stdin="\n".join(lines))]


def check_scoring(mkp: Path, folder: Path) -> None:
    session = export(mkp, "shipped", folder)
    texts = [runner.run(mkp, "generate", *shape.split()) for shape in SHAPES]
    lines = [line for text in texts for line in text.splitlines()]
    for line, expected in zip(lines, packings(mkp, lines), strict=True):
        require(onnx_solve.solve(session, line) == expected, f"the packings differ on {line}")
    print(f"onnxruntime gets the packing of mkp solve on {len(lines)} instances")


def check_padding(mkp: Path, model: str, folder: Path) -> None:
    session = export(mkp, model, folder)
    rows = np.random.default_rng(0).random((2, 5, session.get_inputs()[0].shape[2]), np.float32)
    mask = np.array([[1, 1, 1, 0, 0], [1, 1, 1, 1, 1]], np.float32)
    logits, values = session.run(None, {"features": rows, "mask": mask})
    alone, value = session.run(None, {"features": rows[:1, :3], "mask": mask[:1, :3]})
    require(np.allclose(logits[0, :3], alone[0], atol=1e-4), "padding changes the logits")
    require(np.allclose(values[0], value[0], atol=1e-4), "padding changes the value")
    require(np.isneginf(logits[0, 3:]).all(), "padding can be chosen")
    print(f"{model}: both axes are dynamic, and padding changes nothing")


def paper_packing(session: onnxruntime.InferenceSession, line: str) -> list[int | None]:
    """A greedy rollout of the paper's network, for an odd number of knapsacks."""
    data = json.loads(line)
    p, w, slots = data["profits"], data["weights"], session.get_outputs()[0].shape[1]
    left = sorted(range(len(p)), key=lambda i: -p[i] / w[i])
    rooms = [(room, index) for index, room in enumerate(data["capacities"])]
    assignment: list[int | None] = [None] * len(p)
    while left and min(w[i] for i in left) <= max(rooms)[0]:
        rooms.sort(key=lambda knapsack: -knapsack[0])
        room, index = rooms[0]
        state = [len(left) / slots, *(size / max(w) for size, _ in rooms)]
        state += [sum(values[i] for i in left) / max(values) / slots for values in (p, w)]
        state += [field for i in left for field in (p[i] / max(p), w[i] / room)]
        state += [0, 0] * (slots - len(left))
        logits = session.run(["logits"], {"state": np.array([state], np.float32)})[0][0]
        item = left.pop(int(logits[: len(left)].argmax()))
        if w[item] <= room:
            assignment[item] = index
            rooms = [*rooms[1:], (room - w[item], index)]
    return assignment


def check_paper(mkp: Path, folder: Path) -> None:
    model = FIXTURES / "paper.safetensors"
    session = export(mkp, model, folder)
    lines = (FIXTURES / "instances.jsonl").read_text(encoding="utf-8").splitlines()
    ours = [paper_packing(session, line) for line in lines]
    require(ours == packings(mkp, lines, "--model", model), "the paper's network packs otherwise")
    print("onnxruntime gets the packings of the paper's network")


def main() -> None:
    mkp = runner.parser(__doc__).parse_args().mkp
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        check_scoring(mkp, folder)
        for model in ("shipped", "shipped-resources", "shipped-online", "shipped-online-bins"):
            check_padding(mkp, model, folder)
        check_paper(mkp, folder)


if __name__ == "__main__":
    main()
