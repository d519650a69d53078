import pytest
import yaml

from paretoplan.core.plan.errors import InputError
from paretoplan.formats import yaml_text

BOMB = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(60))


@pytest.fixture(autouse=True, params=["CBaseLoader", "BaseLoader"])
def with_and_without_libyaml(request, monkeypatch):
    if not hasattr(yaml, request.param):
        pytest.skip("PyYAML was built without libyaml")
    monkeypatch.setattr(yaml_text, "_LOADER", getattr(yaml, request.param))


def test_scalars_stay_as_typed():
    words = ["NO", "1.10", "007", "1e3", "0x1F", "12:30", "2027-03-01", "null", "~", "on"]
    assert yaml_text.load(f"[{', '.join(words)}]", "plan") == words


def test_only_an_unquoted_null_is_marked():
    values = yaml_text.load("{a: , b: null, c: 'null', d: ''}", "plan")
    assert [key for key, value in values.items() if isinstance(value, yaml_text.Null)] == ["a", "b"]


def test_anchors_and_merges_mean_what_they_do_to_pyyaml():
    text = "a: &a {x: p, y: q}\nb: &b {x: r, z: s}\nc: {y: t, <<: [*a, *b]}\nd: *b\n---\n"
    assert yaml_text.load(text, "plan") == next(yaml.safe_load_all(text))


@pytest.mark.parametrize(
    ("text", "start"),
    [
        ("a: 1\nb: 2\na: 3", 'line 3: "a" is given twice'),
        ("a: 1\nb: c: d", "line 2: this is not YAML"),
        ("a:\n\t- 1", "line 2: this is not YAML"),
        ("a: 1\nb: \x01", "line 2: there is a control character"),
        ("a: 1\n---\nb: 2", "line 3: a second document"),
        ("a: !!python/name:builtins.len x", "line 1: the tag"),
        ("a: &a [*a]", 'line 1: "*a" names no earlier anchor'),
        ("[a]: 1", "line 1: a key must be plain text"),
        ("- " * 100_000, "line 1: values are nested"),
        (BOMB, "line 20: aliases repeat"),
        (f"a: &a {'x' * 10_000}\nb: [{'*a, ' * 600}]", "line 2: aliases repeat"),
    ],
    ids=range(11),
)
def test_bad_yaml_is_refused_with_its_line(text, start):
    with pytest.raises(InputError) as caught:
        yaml_text.load(text, "plan")
    assert str(caught.value).startswith(f"plan, {start}")


@pytest.mark.parametrize(("path", "line"), [(["b"], 3), (["b", 1], 5), (["b", 1, "d"], 6), (["b", 1, "none"], 5)])
def test_a_value_is_found_by_its_path(path, line):
    assert yaml_text.line_of("a: {b: [1, 2]}\n\nb:\n- [x]\n- c: 1\n  d: 2\n", path) == line


@pytest.mark.parametrize("text", ["a:\n\t- 1", "a:\xa01\nb: 2"])
def test_a_space_that_is_not_one_is_named(text):
    with pytest.raises(InputError, match="tabs and no-break spaces"):
        yaml_text.load(text, "plan")
