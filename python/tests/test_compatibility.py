"""Programs written against release 0.2 keep working, and what they pickled loads."""

import dataclasses
import inspect
import json
import pickle
import runpy
from pathlib import Path

import numpy as np
import pytest

import mkp_rl

STORED = Path(__file__).parents[2] / "tests/fixtures/v2/python"
CONTENTS = json.loads((STORED / "contents.json").read_text(encoding="utf-8"))
API = {name: one for name, one in runpy.run_path(STORED / "api.pyi").items() if name[0] != "_"}


def assert_takes_every_call(new, old):
    parameters = inspect.signature(new).parameters
    released = inspect.signature(old).parameters
    for place, (name, before) in enumerate(released.items()):
        if before.kind in (before.VAR_POSITIONAL, before.VAR_KEYWORD):
            assert before.kind in [now.kind for now in parameters.values()], name
            continue
        assert parameters[name].default == before.default or before.default is before.empty, name
        if before.kind is before.POSITIONAL_OR_KEYWORD:
            assert (list(parameters)[place], parameters[name].kind) == (name, before.kind)
    for name in parameters.keys() - released.keys():
        added = parameters[name]
        assert added.default is not added.empty or str(added).startswith("*"), name


@pytest.mark.parametrize("name", API)
def test_each_released_name_keeps_its_arguments(name):
    assert name in mkp_rl.__all__
    new, old = getattr(mkp_rl, name), API[name]
    if not inspect.isclass(old):
        assert_takes_every_call(new, old)
        return
    for member, before in vars(old).items():
        if inspect.isfunction(before):
            assert_takes_every_call(getattr(new, member), before)
        elif before is ...:
            assert hasattr(new, member) or member in new.__dataclass_fields__


def loaded(name):
    """The objects of a pickle, and what they held."""
    return pickle.loads((STORED / f"{name}.pickle").read_bytes()), CONTENTS[name]


def test_instances_load_and_are_solved_as_they_were():
    for instance, held, result in zip(*loaded("instances"), loaded("results")[0], strict=False):
        assert {"fields": instance.to_dict(), "notes": instance.notes} == held
        again = mkp_rl.solve(instance)
        for field in ("status", "profit", "cost", "knapsacks_used"):
            assert getattr(again, field) == getattr(result, field)
        assert mkp_rl.check(instance, result.assignment)


def test_results_load_in_every_form_and_pickle_again():
    for stored, held in zip(*loaded("results"), strict=True):
        for result in (stored, pickle.loads(pickle.dumps(stored))):
            assert (result.to_json(), str(result)) == (held["json"], held["listing"])
            assert json.loads(result.to_frame().to_json(orient="split")) == held["frame"]
            assert result.assignment == json.loads(held["json"])["assignment"]
            assert "<html" in result.to_html()


def test_a_model_loads_and_packs_as_it_did():
    model, held = loaded("model")
    (instance,) = mkp_rl.generate("ri", items=12)
    assert {"summary": model.summary, "assignment": model.solve(instance).assignment} == held


@pytest.mark.parametrize("name", ["verdict", "progress"])
def test_records_load(name):
    record, held = loaded(name)
    assert held.items() <= dataclasses.asdict(record).items()


def test_environments_go_on_from_the_middle_of_an_episode():
    for env, held in zip(*loaded("environments"), strict=True):
        observation, reward, *_ = env.step(env.action_masks().argmax(-1))
        sums = [np.sum(values) for values in (observation, reward, env.reset()[0])]
        assert sums == pytest.approx(held, rel=1e-5)
