"""Hold the standard cases of seeded lines and plants against a plain solver's dense scans.

Prints each case that is unsafe beyond its stated uncertainty, and a summary. The exit code is 1 if
there is one, or if under nine cases in ten without a tank are within 1 % on the safe side. A gap
is the largest of any pipe's two extremes, as a share of the surge, or of a unit's speed.
"""

import argparse
import dataclasses
import random
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import NamedTuple

import numpy as np
from plain_network import NEVER
from random_plants import KINDS, design, host, network

import surgecheck

SCANNED, HALVINGS, PEAKS = 64, 5, 2
# The plain solver's own error: halving its step moves a head by about this share of the surge.
OWN_ERROR = 2e-4
CLOSE, MOST = 0.01, 0.9


class Gap(NamedTuple):
    seed: int
    case: str
    tank: bool
    unsafe: float
    safe: float
    uncertainty: float


def held(opening, trip=NEVER):
    return [0], [opening], trip, NEVER


def tripped(law, start, instant=0.0):
    """From an opening on, a gate follows its law."""
    times, openings = np.array(law, float)
    entry, later = np.interp(-start, -openings, times), openings < start
    return [instant, *(times[later] - entry + instant)], [start, *openings[later]], instant, NEVER


def families(net, case):
    """A case's families of runs: the strokes of every gate at a value, and the values to scan."""
    gates, laws = net.gates, [gate.law for gate in net.gates]
    if case.uncushioned:
        laws = [((0, times[1] / (1 - openings[1])), (1, 0)) for times, openings in laws]
    closing, swing = [times[-1] for times, _ in laws], max(net.period, 8 * net.travel)
    openings = np.linspace(0, 1, 2 * SCANNED + 1)[1:] ** 2

    def closure(start):
        return [tripped(law, start) for law in laws]

    def seating_together(share):
        return [tripped(law, np.interp(law[0][-1] - share * max(closing), *law)) for law in laws]

    def on_the_grid(start):
        return [(*stroke[:2], NEVER, NEVER) for stroke in closure(start)]

    def opened(index, start):
        return [0, (1 - start) * gates[index].opening_time], [start, 1], NEVER, NEVER

    def open_then_close(instant):
        for gate, law in zip(gates, laws, strict=True):
            reached = min(instant / gate.opening_time, 1)
            times, values, *free = tripped(law, reached, instant + 1e-9)
            yield [0, reached * gate.opening_time, *times], [0, reached, *values], *free

    def close_then_open(instant):
        for gate, (times, values) in zip(gates, laws, strict=True):
            yield [*times, instant + 1e-9, instant + gate.opening_time], [*values, 0, 1], 0, instant

    def staggered(first, instant):
        return [tripped(law, 1, instant * (i != first)) for i, law in enumerate(laws)]

    def alone(stroke, values):
        def strokes(first, rest, value):
            return [stroke(i, value) if i == first else held(rest) for i in range(len(gates))]

        return [(partial(strokes, i, rest), values) for i in range(len(gates)) for rest in (0, 1)]

    def instants(start, end):
        """Closely through the strokes and their first waves, and on through the swing."""
        near = np.linspace(start, end + 8 * net.travel, 2 * SCANNED)
        return np.union1d(near, np.linspace(end, end + 1.25 * swing, SCANNED * bool(net.tanks)))

    sought, everyone = case.opening == "worst", range(len(gates))
    starts = np.linspace(0, 1, SCANNED, endpoint=False) if sought else [0.0]
    closures = [(closure, openings if sought else [1.0])]
    closures += [(seating_together, openings)] * (sought and len(set(laws)) > 1)
    turbines = gates[0].starting_time < NEVER
    closures += [(on_the_grid, openings)] * (sought and turbines and case.condition == "normal")
    if case.in_turn:
        return {
            "close": alone(lambda i, start: tripped(laws[i], start), openings[1::2]),
            "open": alone(opened, starts),
            "runaway": alone(lambda *_: held(1, 0), [0]),
        }[case.event]
    return {
        "close": closures,
        "sudden-close": [(lambda _: [tripped(((0, 1e-12), (1, 0)), 1)] * len(gates), [0])],
        "open": [(lambda start: [opened(i, start) for i in everyone], starts)],
        "runaway": [(lambda _: [held(1, 0)] * len(gates), [0])],
        "open-then-close": [(open_then_close, instants(0.01, max(g.opening_time for g in gates)))],
        "close-then-open": [(close_then_open, instants(max(closing), max(closing)))],
        "staggered-close": [(partial(staggered, i), instants(0, closing[i])) for i in everyone],
    }[case.event]


def scanned(net, levels, kin, scan, at_least=0.0):
    """Each pipe's highest and negated lowest head, and then each unit's highest speed.

    The scan closes in on the few highest peaks of each, over all the families.
    """

    def plain(place):
        heads, speeds = net.extremes(levels, list(kin[place[0]][0](place[1])), at_least)
        return np.append(heads * [1, -1], speeds)

    found, new = {}, [(family, value) for family, (_, values) in enumerate(kin) for value in values]
    for _ in range(1 + HALVINGS):
        found.update(zip(new, scan(plain, new), strict=True))
        known = sorted(found)
        scores = np.array([found[place] for place in known])
        padded = np.pad(scores, ((1, 1), (0, 0)), constant_values=-np.inf)
        peaks = np.where((scores > padded[:-2]) & (scores >= padded[2:]), scores, -np.inf)
        best = np.argsort(-peaks, axis=0, kind="stable")[:PEAKS].ravel()
        pairs = {
            (*known[i : i + 2],) for at in best for i in (at - 1, at) if 0 <= i < len(known) - 1
        }
        new = sorted((a[0], (a[1] + b[1]) / 2) for a, b in pairs if a[0] == b[0])
    return scores.max(axis=0)


def gaps(seed, reviewer, count, scan=map):
    """Of so many of a seed's cases that search, and as many that do not."""
    net = network(seed)
    whole = surgecheck.load_design(design(net), host=reviewer)
    shuffled = random.Random(seed).sample(whole.cases, len(whole.cases))
    searches = {case.name: len(families(net, case)[0][1]) > 1 for case in shuffled}
    kinds = ([case for case in shuffled if searches[case.name] is kind] for kind in (True, False))
    cases = tuple(case for kind in kinds for case in kind[:count])
    results = surgecheck.check(dataclasses.replace(whole, cases=cases), host=reviewer).results
    for case in cases:

        def ours(name, where=None, case=case):
            return results.find(f"transient.{name}", where, case.name)

        pipes = [f"s{index}" for index in range(len(net.pipes))]
        heads = np.ravel([(ours("max_head", s).number, -ours("min_head", s).number) for s in pipes])
        if heads[1::2].max() > 0:
            continue  # The water boils, which the plain solver does not know.
        tail = net.levels[1] if case.tailwater is None else case.tailwater.m_as("m")
        plain = partial(scanned, net, (case.level.m_as("m"), tail), families(net, case), scan)
        error, names = ours("grid_error"), [f"g{i}" for i in range(len(net.gates))]
        rises = [ours("speed_rise", name if names[1:] else None) for name in names]
        found = np.append(heads, [1 + (rise.number if rise else 0) for rise in rises])
        scale = [error.working.inputs["S"].magnitude] * len(heads) + [1] * len(rises)
        short = (plain() - found) / scale
        safe = -short.min()
        if safe > CLOSE and not net.tanks:
            # The plain runs may have ended before a late beat that the product waited for.
            latest = max(ours(f"{end}_head", s).time.m for end in ("max", "min") for s in pipes)
            safe = ((found - plain(latest + net.travel)) / scale).max()
        yield Gap(seed, case.name, bool(net.tanks), short.max(), safe, error.number)


def summary(rows):
    unsafe, safe, uncertainty = np.array([row[3:] for row in rows]).T
    return (
        f"{len(rows)} cases | {(unsafe > uncertainty + OWN_ERROR).sum()} unsafe beyond their "
        f"uncertainty | at most {unsafe.max():.2%} unsafe | "
        f"{(safe <= CLOSE).mean():.0%} within 1 % on the safe side, at most {safe.max():.1%} | "
        f"median uncertainty {np.median(uncertainty):.2%}"
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--designs", type=int, default=60)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--cases", type=int, default=1, help="searched and plain ones of each seed")
    arguments, reviewer, rows = parser.parse_args(), host(), []
    with ThreadPoolExecutor() as pool:
        for seed in range(arguments.first, arguments.first + arguments.designs):
            rows += gaps(seed, reviewer, arguments.cases, pool.map)
    beyond = [row for row in rows if row.unsafe > row.uncertainty + OWN_ERROR]
    for row in beyond:
        kind = KINDS[row.seed % len(KINDS)]
        print(f"{row.seed} ({kind}), {row.case}: {row.unsafe:.2%} over {row.uncertainty:.2%}")
    for tank, title in ((False, "Without a tank"), (True, "With a tank")):
        if some := [row for row in rows if row.tank is tank]:
            print(f"{title}: {summary(some)}")
    close = [row.safe <= CLOSE for row in rows if not row.tank]
    return int(bool(beyond) or sum(close) < MOST * len(close))


if __name__ == "__main__":
    sys.exit(main())
