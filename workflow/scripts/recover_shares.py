from firstprint.forecasters.economies import shape_of
from firstprint.forecasters.recovery import recover
from firstprint.pipeline.job import running

with running() as job:
    job.save(recover(shape_of(job.wildcards.shape), None, job.params.samples, job.params.seed))
