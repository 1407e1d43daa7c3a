from firstprint.labor.settings import FederalData
from firstprint.labor.sources import fit_federal
from firstprint.pipeline.job import running

with running() as job:
    job.save(fit_federal(job.data(), FederalData.of(job.params.settings)))
