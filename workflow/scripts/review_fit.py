import json
from dataclasses import asdict
from pathlib import Path

from firstprint.beliefs.sampling.chains import Sizes
from firstprint.beliefs.sampling.review import Work, review
from firstprint.pipeline.job import running

with running() as job:
    done = [Work(**own) for own in json.loads(Path(job.input.plan).read_text("utf-8"))["modes"]]
    planned = review(done, job.load("weights"), job.load("rounds"), Sizes(**job.params.sizes))
    plan = {"modes": list(map(asdict, planned)), "finished": planned == done}
    Path(job.output.plan).write_text(json.dumps(plan), encoding="utf-8")
