"""Plain lines, the bare pipe of the topic `solver`, and the compilation, beside the release."""

import tempfile

import bench_solver as solver
import yaml
from harness import CASES, Figure, seconds
from released import faster, python, release, reviewed

MOST_COMPILATION = 1.15


def compilation(environment):
    """A first `check` less a second."""
    with tempfile.TemporaryDirectory() as cache:
        arguments = environment | {"NUMBA_CACHE_DIR": cache}, "-m", "surgecheck", "check"
        cold, warm = (seconds(lambda: python(*arguments, CASES / "michaud.yaml")) for _ in range(2))
    return cold - warm


def designs():
    for name in ("michaud.yaml", "textbook-series.yaml", "trollheim-shaft.yaml"):
        yield name, yaml.safe_load((CASES / name).read_text()), 11
    for reaches in (50, 1000):
        step = solver.LENGTH / solver.SPEED / reaches
        duration = step * solver.UPDATES / reaches
        yield f"one pipe of {reaches:,} reaches", solver.design(solver.PIPE, step, duration), 5


def measure():
    with release() as environment:
        for name, design, rounds in designs():
            old, new = (reviewed(design, side, rounds)[0] for side in (environment, {}))
            yield faster(f"Review of {name}", old, new, 1)
        old, new = compilation(environment), compilation({})
    measured = f"{new / old:.2f} times as long ({new:.3g} s, from {old:.3g} s)"
    target = f"at most {MOST_COMPILATION}"
    yield Figure("The first run's compilation", measured, target, new <= MOST_COMPILATION * old)
