"""How the time of a review grows with the number of unlike gates."""

from bench_release import plant
from harness import Figure
from released import reviewed

MOST_TIMES, MEGABYTES = 9, 500


def measure():
    many = plant("manifold-24.yaml")
    shaft, *branches = many["segments"]
    # A third of the flow keeps its velocity in a third of the area.
    segments = [shaft | {"diameter": f"{3 / 3**0.5:.3f} m"}, *branches[:8]]
    few = many | {"segments": segments, "gates": many["gates"][:8]}
    (eight, *_), (all_24, _, peak) = reviewed(few), reviewed(many)
    yield Figure(
        "Review of 24 unlike gates, over that of 8",
        f"{all_24 / eight:.1f} times ({all_24:.3g} s over {eight:.3g} s)",
        f"at most {MOST_TIMES} times",
        all_24 <= MOST_TIMES * eight,
    )
    yield Figure("Its peak memory", f"{peak:.0f} MB", f"under {MEGABYTES} MB", peak < MEGABYTES)
