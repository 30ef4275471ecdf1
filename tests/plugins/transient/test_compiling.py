import os
import subprocess
import sys

import pytest

SCRIPT = """
import sys
from surgecheck_plugins.transient.kernel import compiling
sys.path.insert(0, sys.argv[1])
import toy
print(toy.double(21))
"""
TOY = """
from surgecheck_plugins.transient.kernel.compiling import announced, entry

@announced
@entry
def double(number):
    return 2 * number
"""


@pytest.fixture
def toy(tmp_path):
    """Runs a toy kernel in a new process, whose package cannot be written to."""
    package, cache = tmp_path / "package", tmp_path / "cache"
    package.mkdir()
    (package / "toy.py").write_text(TOY)
    # A file in the folder's place stops root too, which permissions would not.
    (package / "__pycache__").touch()
    home = dict.fromkeys(("XDG_CACHE_HOME", "HOME", "LOCALAPPDATA"), str(cache))

    def compiles():
        environment = {**os.environ, **home, "NUMBA_CACHE_DIR": ""}
        command = [sys.executable, "-c", SCRIPT, package]
        done = subprocess.run(command, env=environment, capture_output=True, text=True, check=True)
        assert done.stdout == "42\n"
        return "Compiling" in done.stderr

    return compiles, cache


def test_it_compiles_once_and_again_only_where_the_cache_is_damaged(toy):
    compiles, cache = toy
    assert [compiles(), compiles()] == [True, False]
    for ending in ("nbi", "nbc"):
        (file,) = cache.rglob(f"*.{ending}")
        file.write_bytes(file.read_bytes()[:40])
        assert [compiles(), compiles()] == [True, False]
    # Neither can be read or written now.
    file.unlink()
    file.mkdir()
    assert compiles()
