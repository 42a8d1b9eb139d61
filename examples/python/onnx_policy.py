"""Run an exported policy in onnxruntime, on the package's observations.

pip install onnxruntime
python examples/python/onnx_policy.py
"""

import tempfile
from pathlib import Path

import numpy as np
import onnxruntime

import mkp_rl


def pack(model: mkp_rl.Model, instances: list[mkp_rl.Instance], file: Path) -> list[object]:
    """Each instance's assignment under the item-scoring model, exported to this file."""
    model.export(file)
    session = onnxruntime.InferenceSession(file)

    def act(features: np.ndarray, mask: np.ndarray) -> int:
        inputs = {"features": features[None], "mask": mask[None].astype(np.float32)}
        return int(session.run(["logits"], inputs)[0].argmax())

    agent = mkp_rl.Agent(act, mkp_rl.MultipleKnapsackEnv(instances=instances, model=model))
    return [agent(instance) for instance in instances]


if __name__ == "__main__":
    for family, resources in [("weak", 1), ("machines", 3)]:
        model, instances = mkp_rl.Model.shipped(resources), mkp_rl.generate(family, count=20)
        with tempfile.TemporaryDirectory() as folder:
            packings = pack(model, instances, Path(folder, "policy.onnx"))
        same = packings == [model.solve(instance).assignment for instance in instances]
        print(f"{family}: onnxruntime packs {'as' if same else 'otherwise than'} mkp solve does")
