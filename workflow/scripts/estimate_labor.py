from firstprint.labor.settings import AuthorsData
from firstprint.labor.sources import fit_authors
from firstprint.pipeline.job import running

with running() as job:
    job.save(fit_authors(job.data(), AuthorsData.of(job.params.settings), job.params.seed))
