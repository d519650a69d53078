"""A deadline or budget never changes what gives way."""

import json
from pathlib import Path

import pytest

PLAN = """
start: 2027-03-01
soft_dates: true
indirect: 10
resources: [{name: crew, limit: 1}]
activities:
  - {id: A, modes: [{name: normal, duration: 3, demands: {crew: 1}}%s]}
  - {id: B, duration: 3, demands: {crew: 1}}
  - {id: M, duration: 1, predecessors: [A, B], pin: {reason: manual, start: 4}}
"""
GIVES_WAY, HOLDS = PLAN % "", PLAN % ", {name: rush, duration: 1, cost: 500, demands: {crew: 1}}"


@pytest.mark.parametrize("text", [GIVES_WAY, HOLDS], ids=["gives way", "holds"])
@pytest.mark.parametrize(
    "limit",
    ["--deadline=1000", "--deadline=9999-12-31", "--deadline=1e50", "--budget=600", "--budget=1e17", "--budget=1e99"],
)
def test_a_limit_that_does_not_bind_changes_nothing(cli, text, limit):
    Path("p.yaml").write_text(text)
    free = json.loads(cli("optimize", "p.yaml", "--to", "json").out)
    assert cli("optimize", "p.yaml", limit, "-o", "r.json").code == 0
    assert json.loads(Path("r.json").read_text()) | {"run": None} == free | {"run": None}
    assert cli("check", "r.json").code == 0


@pytest.mark.parametrize(
    ("text", "limit"), [(GIVES_WAY, "--deadline=5"), (GIVES_WAY, "--budget=59"), (HOLDS, "--budget=100")]
)
def test_a_tight_limit_is_infeasible_and_makes_nothing_give_way(cli, text, limit):
    Path("p.yaml").write_text(text)
    ran = cli("optimize", "p.yaml", limit)
    assert ran.code == 3
    assert limit.split("=")[0] in ran.err
