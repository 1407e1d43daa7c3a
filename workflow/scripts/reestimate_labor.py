from firstprint.labor.sources import fit_federal
from firstprint.pipeline.job import running

with running() as job:
    job.save(fit_federal(job.data(), job.params.settings))
