import json
from dataclasses import asdict
from pathlib import Path

from firstprint.beliefs.sampling.review import Work
from firstprint.beliefs.sampling.stages import find_modes
from firstprint.beliefs.watching import target_of
from firstprint.pipeline.job import running

with running() as job:
    target = target_of(job.wildcards.variant, job.data(), job.params.settings)
    starts, found = find_modes(target, job.load("pilots"), job.params.chains, job.params.alike)
    job.save(found)
    job.save(starts, "starts")
    plan = {"modes": {start.name: asdict(Work()) for start in starts}, "finished": False}
    Path(job.output.plan).write_text(json.dumps(plan), encoding="utf-8")
