from firstprint.forecasters.model import bootstrap
from firstprint.pipeline.job import running

with running() as job:
    analysis, size = job.load("analysis"), job.params.size
    draws = range(int(job.wildcards.block), size["draws"], size["jobs"])
    refits = bootstrap(analysis.revisions, analysis.fit, draws, job.params.seed)
    job.save((job.wildcards.panel, refits))
