from firstprint.forecasters.model import bootstrap
from firstprint.pipeline.job import running

with running() as job:
    analysis, size = job.load("analysis"), job.params.size
    draws = range(int(job.wildcards.block), size["draws"], size["jobs"])
    refits = {
        part: bootstrap(analysis.revisions[part], fit, draws, job.params.seed)
        for part, fit in analysis.fits.items()
    }
    job.save((job.wildcards.panel, refits))
