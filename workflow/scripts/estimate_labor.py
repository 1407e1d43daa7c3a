from firstprint.labor.sources import fit_authors
from firstprint.pipeline.job import running

with running() as job:
    job.save(fit_authors(job.data(), job.params.settings, job.params.seed))
