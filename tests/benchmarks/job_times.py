"""Where a finished run spent its time, by Snakemake's own record of its jobs.

python -m tests.benchmarks.job_times WORKDIR
"""

import heapq
import json
import re
import sys
from base64 import urlsafe_b64decode
from collections import Counter
from functools import cache
from graphlib import TopologicalSorter
from pathlib import Path


def recorded(workdir):
    """By job, which is named by its log: its seconds, and the jobs that it follows."""
    folder = workdir / ".snakemake/metadata"
    records = {
        urlsafe_b64decode("".join(p.relative_to(folder).parts).replace("@", "")).decode(): record
        for p in folder.rglob("*")
        if p.is_file() and (record := json.loads(p.read_text("utf-8"))).get("starttime")
    }
    records = {path: record for path, record in records.items() if (workdir / path).exists()}
    makers = {path: record["log"][0] for path, record in records.items()}
    seconds, follows = {}, {}
    for path, record in records.items():
        job = makers[path]
        seconds[job] = max(seconds.get(job, 0), record["endtime"] - record["starttime"])
        follows[job] = {makers[source] for source in record["input"] if source in makers}
    return seconds, with_waits_for_plans(follows)


def with_waits_for_plans(follows):
    """A job that a checkpoint plans does not read the plan, but cannot start before it."""

    @cache
    def ancestors(job):
        return frozenset(follows[job]).union(*map(ancestors, follows[job]))

    waits = {job: set(earlier) for job, earlier in follows.items()}
    for review in (job for job in follows if "/review_fit/" in job):
        (plan,) = (job for job in follows[review] if re.search("/(review_fit|find_modes)/", job))
        for job in ancestors(review) - ancestors(plan) - {plan}:
            waits[job].add(plan)
    return waits


def duration(seconds, follows, cores):
    """If each free core takes the ready job that has the longest way still to go."""
    ahead = dict(seconds)
    for job in reversed(list(TopologicalSorter(follows).static_order())):
        for earlier in follows[job]:
            ahead[earlier] = max(ahead[earlier], seconds[earlier] + ahead[job])
    (order := TopologicalSorter(follows)).prepare()
    now, ready, running = 0.0, [], []
    while order.is_active():
        ready = sorted([*ready, *order.get_ready()], key=ahead.get)
        while ready and len(running) < cores:
            heapq.heappush(running, (now + seconds[ready[-1]], ready.pop()))
        now, job = heapq.heappop(running)
        order.done(job)
    return now


def main(workdir):
    seconds, follows = recorded(workdir)
    by_rule, by_fit = Counter(), Counter()
    stages = "run_pilots|find_modes|try_mode|tune_mode|sample_round|weigh_mode|review_fit"
    for job, spent in seconds.items():
        by_rule[Path(job).parts[2].removesuffix(".log")] += spent
        if fit := re.search(rf"/(?:{stages}|sample_beliefs)/(\w+)", job):
            by_fit[fit[1]] += spent
    longest = max(seconds, key=seconds.get)
    rows = {
        f"all {len(seconds)} jobs": sum(seconds.values()),
        f"the longest, {longest}": seconds[longest],
        "the longest chain of dependent jobs": duration(seconds, follows, len(seconds)),
        **{f"expected on {n} cores": duration(seconds, follows, n) for n in (2, 8, 32)},
        **{f"the fit {name}": spent for name, spent in by_fit.most_common()},
        **{f"the rule {name}": spent for name, spent in by_rule.most_common(12)},
    }
    for name, spent in rows.items():
        print(f"{spent / 60:6.1f} min  {name}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
