"""Models that weigh the policy's features by hand, as the floor for what is learnt.

The weights are the best that a search over a few features found on generated instances. The
columns are those of docs/features.md.
"""

from __future__ import annotations

import hashlib
import json
import struct
from pathlib import Path

from scripts import runner

WEIGHTS = {
    # Keep the best closing within reach, and take first what is heavy or has a surplus.
    "shipped": {22: -2.0, 21: -1.0, 2: 4.0, 8: 0.5, 4: 6.0, 12: 1.0, 16: 1.0},
    # Stay in the best pattern, and take first what is bulky, has a surplus and is cheap here.
    "shipped-resources": {30: -4.0, 3: 0.1, 2: 0.5, 13: -0.3, 8: 0.1},
}
LAYERS = ["embed", "context", "hidden", "actor", "appraise", "critic"]


def write(mkp: Path, shipped: str, out: Path) -> Path:
    """Writes the `shipped` model with its network set to a weighted sum of the features."""
    runner.run(mkp, "export", shipped, "--out", out)
    content = out.read_bytes()
    header = json.loads(content[8 : 8 + int.from_bytes(content[:8], "little")])
    units = header["embed.bias"]["shape"][0]
    # The sum passes the ReLUs as its positive part in unit 0 and its negative part in unit 1.
    values = {
        "embed.weight": {
            column * units + unit: sign * weight
            for column, weight in WEIGHTS[shipped].items()
            for unit, sign in enumerate((1, -1))
        },
        "hidden.weight": {0: 1.0, units + 1: 1.0},
        "actor.weight": {0: 1.0, 1: -1.0},
    }
    data = b""
    for name in (f"{layer}.{part}" for layer in LAYERS for part in ("weight", "bias")):
        start, end = header[name]["data_offsets"]
        floats = [values.get(name, {}).get(index, 0.0) for index in range((end - start) // 4)]
        header[name]["data_offsets"] = [len(data), len(data) + end - start]
        data += struct.pack(f"<{len(floats)}f", *floats)
    own = json.loads(header["__metadata__"]["mkp"])
    own.update(config="", checksum=hashlib.sha256(data).hexdigest())
    header["__metadata__"]["mkp"] = json.dumps(own)
    text = json.dumps(header).encode()
    out.write_bytes(len(text).to_bytes(8, "little") + text + data)
    return out
