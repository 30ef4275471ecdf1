"""Plants behind tanks, beside the release. The five units, which take it minutes, have a topic."""

import yaml
from bench_plants import whole
from harness import ROOT
from released import beside, release


def plant(name):
    return yaml.safe_load((ROOT / "tests" / "benchmarks" / name).read_text())


def measure():
    with release() as environment:
        yield from beside("long-tunnel.yaml", plant("long-tunnel.yaml"), environment, 5)
        yield from beside("three-units.yaml", whole(), environment, 4)
        yield from beside("tank-and-pocket.yaml", plant("tank-and-pocket.yaml"), environment, 2)
