from firstprint.forecasters.comparison import compare_models
from firstprint.pipeline.job import running

with running() as job:
    job.save(compare_models(job.data(), job.params.settings, job.params.seed))
