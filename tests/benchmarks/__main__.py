"""`make bench`: each kernel against its peer, side by side on one thread, after compilation."""

import importlib
import timeit
from pathlib import Path

import pandas as pd
from threadpoolctl import threadpool_limits

ROUNDS = 5


def seconds(ours, peer):
    """The best time of each, in alternating rounds of at least 0.2 s."""
    timers = [timeit.Timer(ours), timeit.Timer(peer)]
    counts = [timer.autorange()[0] for timer in timers]
    rounds = [[t.timeit(n) / n for t, n in zip(timers, counts, strict=True)] for _ in range(ROUNDS)]
    return map(min, zip(*rounds, strict=True))


def main():
    rows = []
    for path in sorted(Path(__file__).parent.glob("[a-z]*.py")):
        # Each case first checks that both sides give the same answer.
        for case in importlib.import_module(f"tests.benchmarks.{path.stem}").CASES:
            with threadpool_limits(1):
                ours, peer_name, peer = case()
                # A case that runs too long to repeat returns its own timings.
                own, theirs = seconds(ours, peer) if callable(ours) else (ours, peer)
            rows.append([case.__name__, own, peer_name, theirs, theirs / own])
            print(
                f"{case.__name__}: {own:.3g} s, {theirs / own:,.0f} times faster than {peer_name}",
                flush=True,
            )
    Path("results").mkdir(exist_ok=True)
    table = pd.DataFrame(rows, columns=["kernel", "seconds", "peer", "peer_seconds", "ratio"])
    table.to_csv("results/benchmarks.csv", index=False, float_format="%.5g")


main()
