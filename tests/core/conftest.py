import pytest

from paretoplan.core.algorithms.proving import eliminating


@pytest.fixture
def without_elimination(monkeypatch):
    """Elimination settles most small projects at once, which would leave the other solvers untested."""
    monkeypatch.setattr(eliminating, "_MOST_NODES", 0)
