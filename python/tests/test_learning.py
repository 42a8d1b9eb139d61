"""Training, models, and their exports in onnxruntime."""

import pickle
import runpy
from pathlib import Path

import onnxruntime
import pytest

import mkp_rl
from mkp_rl import Model, train

ROOT = Path(__file__).parents[2]
TINY = {"workers": 1, "budget": {"steps": 2000}, "validation": {"instances": 4, "every": 1000}}


def test_a_name_a_path_and_a_dict_train_the_same_model(tmp_path):
    named = train("quick", overrides={**TINY, "problem.items": 12})
    (tmp_path / "config.toml").write_text(named.config, encoding="utf-8")
    problem = {"family": ["ri", "li", "qi"], "items": 12, "knapsacks": [1, 3, 5]}
    config = {**TINY, "problem": [{**problem, "capacity": [10, 20, 40, 80, 100]}]}
    assert named == train(tmp_path / "config.toml") == train(config)
    assert named.summary["finished"]


def test_a_run_on_given_instances_stops_and_resumes(tmp_path):
    instances = mkp_rl.generate("machines", items=12, knapsacks=2, count=10)
    config = {**TINY, "budget": {"seconds": 600}, "output": {"log_seconds": 0.05}}
    stopped = train(config, tmp_path, instances=instances, callback=lambda line: line["steps"] > 0)
    assert not stopped.summary["finished"]
    with pytest.raises(FileExistsError):
        train(config, tmp_path)
    steps = stopped.summary["steps"] + 500
    model = train(out=tmp_path, resume=True, overrides={"budget.steps": steps})
    assert model.summary["steps"] >= steps
    assert model == Model.load(tmp_path)
    with pytest.warns(UserWarning, match="seed = 4"):
        train({"seed": 4}, tmp_path, resume=True)
    assert mkp_rl.check(instances[0], model.solve(instances[0]).assignment)


def test_a_bad_config_names_its_key():
    with pytest.raises(ValueError, match="learning_rat"):
        train({"optimizer": {"learning_rat": 0.1}})
    with pytest.raises(ValueError, match="built-in"):
        train("slow")


def test_a_model_survives_export_and_pickling(tmp_path, tiny):
    model = Model.shipped()
    model.export(tmp_path / "model.safetensors")
    assert Model.load(tmp_path / "model.safetensors") == pickle.loads(pickle.dumps(model)) == model
    assert model.solve(tiny, parameters={"decoding": "beam"}).profit == 15
    with pytest.raises(ValueError, match=r"\.onnx"):
        model.export(tmp_path / "model.bin")


@pytest.mark.parametrize(
    ("model", "family"),
    [
        (Model.shipped(), "weak"),
        (Model.shipped(), "li"),
        (Model.shipped(3), "machines"),
        (Model.shipped(5), "vectors"),
        (Model.load(ROOT / "tests/fixtures/v1/resources.safetensors"), "parcels"),
    ],
)
def test_onnxruntime_gets_the_packings_of_the_command(model, family, tmp_path, mkp):
    pack = runpy.run_path(str(ROOT / "examples/python/onnx_policy.py"))["pack"]
    file = tmp_path / "model.safetensors"
    model.export(file)
    instances = mkp_rl.generate(family, items=60, knapsacks=4, count=3)
    lines = "\n".join(instance.to_json() for instance in instances)
    answers = mkp("solve", "-", "--solver=policy", "--model", file, "--json", stdin=lines)
    expected = [answer["assignment"] for answer in answers]
    assert pack(model, instances, tmp_path / "model.onnx") == expected


def test_onnxruntime_runs_the_papers_network_on_its_scaled_state(tmp_path):
    model = Model.load(ROOT / "tests/fixtures/v1/paper.safetensors")
    model.export(tmp_path / "paper.onnx")
    session = onnxruntime.InferenceSession(tmp_path / "paper.onnx")
    instances = mkp_rl.read(ROOT / "tests/fixtures/v1/instances.jsonl")
    env = mkp_rl.MultipleKnapsackEnv(instances=instances, model=model)

    def act(state, _):
        (logits,) = session.run(["logits"], {"state": state[None]})[0]
        return logits[: len(env.choices)].argmax()

    for instance in instances:
        assert mkp_rl.Agent(act, env)(instance) == model.solve(instance).assignment
