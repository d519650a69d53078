"""After `make`, pyright's search path leads to the source of every package."""

import shutil
import subprocess
import tomllib

from tests.support import ROOT, needs_posix


@needs_posix
def test_the_set_up_links_every_package_where_pyright_looks(tmp_path):
    tool = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["tool"]
    for name in ("Makefile", "pyproject.toml"):
        shutil.copy(ROOT / name, tmp_path)
    (tmp_path / "pip").symlink_to(shutil.which("true"))  # nothing needs to be installed
    subprocess.run(["make", ".venv/ready", "PYTHON=true", "BIN=."], cwd=tmp_path, check=True, capture_output=True)
    (searched,) = tool["pyright"]["extraPaths"]
    for package, folder in tool["setuptools"]["package-dir"].items():
        assert tmp_path.joinpath(searched, *package.split(".")).resolve() == (tmp_path / folder).resolve()
