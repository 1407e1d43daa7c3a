from firstprint.pipeline.job import running
from firstprint.revisions.study.replay import replay

with running() as job:
    job.save({key: replay(output, job.params.leave_out) for key, output in job.data().items()})
