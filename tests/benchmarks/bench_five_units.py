"""Five unlike units behind a tank, beside the release."""

from bench_release import plant
from released import beside, release


def measure():
    with release() as environment:
        yield from beside("five-units.yaml", plant("five-units.yaml"), environment, 5)
