"""Hunt for false passes among seeded plants. It exits with 1 if it finds any.

    python tests/hunt/hunt.py --first 1000 --count 300

Each finding is printed as a design, which `surgecheck check` takes as it stands.
"""

import argparse
import collections
import sys
import time

import yaml
from hunted_plants import SIZE
from hunted_properties import Hunt


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=300, help="how many seeds")
    parser.add_argument("--slips", type=int, default=12, help="how many to try on each plant")
    parser.add_argument("--size", type=float, default=SIZE, help="the most work of a plant")
    options = parser.parse_args()
    totals, parts = collections.Counter(), collections.Counter()
    for seed in range(options.first, options.first + options.count):
        hunt, start = Hunt(seed, options.slips, options.size), time.process_time()
        for finding in hunt.findings():
            totals["findings"] += 1
            print(f"--- # FOUND in seed {seed}, {finding.property}: {finding.text}")
            print(yaml.safe_dump(finding.design, default_flow_style=None, sort_keys=False), end="")
        totals.update(hunt.tried | {hunt.verdict: 1})
        parts.update(hunt.parts)
        spent = time.process_time() - start
        print(f"# seed {seed}: {hunt.verdict}, {_listed(hunt.tried)}, {spent:.1f} s", flush=True)
    print(f"# In all: {_listed(totals)}\n# Parts: {_listed(parts)}")
    print(f"# {totals['findings']} findings in {options.count} seeds from {options.first}.")
    return 1 if totals["findings"] else 0


def _listed(counts):
    return ", ".join(f"{count} {name}" for name, count in counts.items())


if __name__ == "__main__":
    sys.exit(main())
