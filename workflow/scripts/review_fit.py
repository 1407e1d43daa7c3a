import json
from dataclasses import asdict
from pathlib import Path

from firstprint.beliefs.sampling.chains import Sizes
from firstprint.beliefs.sampling.review import Work, names, review
from firstprint.pipeline.job import running

with running() as job:
    last = json.loads(Path(job.input.plan).read_text("utf-8"))
    done, weighed = [Work(**own) for own in last["modes"].values()], job.load("weights")
    planned = review(done, weighed, job.load("rounds"), Sizes(**job.params.sizes))
    modes = dict(zip(names(weighed), map(asdict, planned), strict=True))
    plan = {"modes": modes, "finished": planned == done}
    Path(job.output.plan).write_text(json.dumps(plan), encoding="utf-8")
