"""The examples in the manual and in the package's docstring."""

import doctest
import re
from pathlib import Path

import pytest

import mkp_rl

ROOT = Path(__file__).parents[2]


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_the_manuals_examples_run_outside_the_checkout(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    text, names = (ROOT / "docs/python.md").read_text(encoding="utf-8"), {}
    for example in re.findall(r"```python\n(.*?)```", text, re.DOTALL):
        exec(example, names)  # noqa: S102
    assert names["result"].profit == 15
    assert names["evaluation"].closeness.keys() == names["contenders"].keys()


def test_the_docstrings_example_holds():
    failed, attempted = doctest.testmod(mkp_rl)
    assert attempted > failed == 0
