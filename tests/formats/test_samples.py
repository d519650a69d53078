import pytest

from paretoplan.core.checker import remarks
from paretoplan.core.timing.critical_path import cpm
from paretoplan.formats import read
from tests.support import DAY, SAMPLES


@pytest.mark.parametrize(
    "name", ["warehouse.yaml", "footbridge.json", "plant-room.yaml", "multi-mode.mm", "single-mode.sm"]
)
def test_a_sample_says_that_it_is_invented(name):
    assert "invented" in (SAMPLES / name).read_text("utf-8")[:400]


def test_the_primavera_sample_says_so_in_its_name():
    assert "invented" in read(SAMPLES / "pump-station.xer").name


def test_the_warehouse_has_choices_everywhere_and_overloads_its_crews_as_given():
    project = read(SAMPLES / "warehouse.yaml")
    assert len(project.scheduled) == 37
    assert {len(activity.modes) for activity in project.scheduled} == {2, 3, 4}
    assert all(mode.duration % DAY == 0 for activity in project.scheduled for mode in activity.modes)
    assert "cladders" in " ".join(remarks(cpm(project)))
