"""`make bench`: each kernel against its peers, side by side on one thread."""

import importlib
import math
import os
import sys
import tempfile
import timeit
from pathlib import Path

import pandas as pd
from threadpoolctl import threadpool_limits

from tests.benchmarks.case import Case

ROUNDS = 5
MODULES = (
    "welfare",
    "forecasters",
    "revisions",
    "latest",
    "beliefs",
    "beliefs_sampler",
    "backtesting",
)


def seconds(*sides):
    """The best time of each, in alternating rounds of at least 0.2 s."""
    timers = [timeit.Timer(side) for side in sides]
    counts = [timer.autorange()[0] for timer in timers]
    rounds = [[t.timeit(n) / n for t, n in zip(timers, counts, strict=True)] for _ in range(ROUNDS)]
    return map(min, zip(*rounds, strict=True))


def measure(case):
    others = [side for side in (case.peer, case.library) if side]
    first = timeit.timeit(case.ours, number=1)
    for side in others:
        case.check(case.ours(), side())
    own, peer, *library = seconds(case.ours, *others)
    row = {"seconds": own, "peer": case.peer_name, "peer_seconds": peer, "ratio": peer / own}
    if library:
        row |= {"library": case.library_name, "library_ratio": library[0] / own}
    if (compiling := first - own) > 0.3 and peer > 2 * own:
        # From this many calls on, the kernel is twice as fast with its compilation counted.
        row |= {"compile_seconds": compiling, "calls": math.ceil(2 * compiling / (peer - 2 * own))}
    return row


def main(modules):
    rows = {}
    for module in modules:
        for make in importlib.import_module(f"tests.benchmarks.{module}").CASES:
            with threadpool_limits(1):
                case = make()  # one that runs too long to repeat gives its own row
                rows[make.__name__] = row = measure(case) if isinstance(case, Case) else case
            times = f"{row['seconds']:.3g} s, {row['ratio']:,.1f} times as fast"
            print(f"{make.__name__}: {times} as {row['peer']}", flush=True)
    Path("results").mkdir(exist_ok=True)
    table = pd.DataFrame(rows.values(), pd.Index(rows, name="kernel"))
    table.to_csv("results/benchmarks.csv", float_format="%.5g")


with tempfile.TemporaryDirectory() as empty:
    os.environ["FIRSTPRINT_CACHE"] = empty  # so that each first call compiles
    main(sys.argv[1:] or MODULES)
