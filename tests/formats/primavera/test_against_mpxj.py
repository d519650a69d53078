"""MPXJ reads and schedules what we write, and its Primavera XML gives the same plan as the .xer."""

from fractions import Fraction

import pytest

from paretoplan import formats
from paretoplan.core.plan.crashing import CrashRule, crashed
from paretoplan.core.timing.critical_path import cpm
from paretoplan.core.timing.pricing import Pricing
from paretoplan.core.timing.rules import Timing
from tests.formats.primavera.plans import chosen, moments, read, written
from tests.formats.primavera.second_opinion import ask_mpxj
from tests.support import SAMPLES, needs_java

pytestmark = needs_java


@pytest.fixture(scope="module")
def asked(tmp_path_factory):
    pytest.importorskip("jpype")
    folder, project = tmp_path_factory.mktemp("mpxj"), read((SAMPLES / "pump-station.xer").read_bytes())
    results = {
        "given": cpm(project),
        "replanned": chosen(crashed(project, CrashRule(Fraction(1, 5), 50000)), {"A1060": 31}),
        "new": cpm(formats.read(SAMPLES / "warehouse.yaml")),
    }
    return folder, results, ask_mpxj(folder, {name: written(result) for name, result in results.items()}, as_xml=True)


@pytest.mark.parametrize("name", ["given", "replanned", "new"])
def test_mpxj_gives_our_dates_and_costs(asked, name):
    _, results, opinions = asked
    result = results[name]
    costs = Pricing(Timing.of(result)).activity_costs(result.points[0].schedule)
    ours = {
        key: [*(moment.isoformat()[:16] for moment in own), pytest.approx(cost / 100)]
        for (key, own), cost in zip(moments(result).items(), costs, strict=True)
    }
    assert opinions[name] == ours


def test_primavera_xml_follows_the_same_rules_and_nothing_is_printed(asked, capfd):
    folder, results, _ = asked
    result = cpm(read((folder / "given.xml").read_bytes()))
    assert moments(result) == moments(results["given"])
    assert result.points[0].direct_cost == results["given"].points[0].direct_cost
    assert capfd.readouterr() == ("", "")
