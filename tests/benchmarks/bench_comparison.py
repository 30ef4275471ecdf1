"""Seeds that nothing was tuned on, against the plain solver. `BENCH_SCALE` runs a share of them."""

import os
import sys
from concurrent.futures import ThreadPoolExecutor

from harness import ROOT, Figure

FIRST, SEEDS = 2000, round(200 * float(os.environ.get("BENCH_SCALE", "1")))


def measure():
    sys.path.insert(0, str(ROOT / "tests" / "validation" / "comparison"))
    import compare

    host = compare.host()
    with ThreadPoolExecutor() as pool:
        seeds = range(FIRST, FIRST + SEEDS)
        rows = [row for seed in seeds for row in compare.gaps(seed, host, 1, pool.map)]
    beyond = sum(row.unsafe > row.uncertainty + compare.OWN_ERROR for row in rows)
    yield Figure(
        f"Cases of {SEEDS} seeds that are unsafe beyond their uncertainty",
        f"{beyond} of {len(rows)}; the largest unsafe gap is {max(r.unsafe for r in rows):.2%}",
        "none",
        not beyond,
    )
    close = [row.safe <= compare.CLOSE for row in rows if not row.tank]
    yield Figure(
        "Those without a tank that are within 1 % on the safe side",
        f"{sum(close)} of {len(close)}",
        "nine in ten",
        sum(close) >= compare.MOST * len(close),
    )
