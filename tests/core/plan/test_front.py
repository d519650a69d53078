import pytest

from paretoplan.core.plan.front import knee, non_dominated, thinned


def test_non_dominated_keeps_the_first_of_equals():
    assert non_dominated([(5, 9), (3, 9), (3, 9), (6, 2), (6, 3), (7, 2)]) == [1, 3]


@pytest.mark.parametrize(
    ("front", "position"),
    [
        ([(1, 100), (2, 40), (5, 20), (10, 0)], 1),
        ([(0, 4), (1, 2), (2, 1), (4, 0)], 2),  # a tie goes to the cheaper
        ([(0, 10), (9, 9), (10, 0)], 2),  # nothing lies below the chord
        ([(3, 3)], 0),
    ],
)
def test_the_knee_is_farthest_below_the_chord(front, position):
    assert knee(front) == position


@pytest.mark.parametrize("most", [3, 4, 10, 99])
def test_thinning_keeps_the_ends_and_the_knee(most):
    front = [(day, 10**6 // day) for day in range(1, 101)]
    kept = thinned(front, most)
    assert len(set(kept)) == most
    assert {0, knee(front), 99} <= set(kept)
