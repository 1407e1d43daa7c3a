from firstprint.pipeline.job import running
from firstprint.revisions.study.false_alarms import rejections

with running() as job:
    size = job.params.size
    draws = range(int(job.wildcards.block), size["draws"], size["jobs"])
    job.save(rejections(size["periods"], draws, job.params.seed))
