from firstprint.forecasters.comparison import compare_models
from firstprint.forecasters.settings import GDPModels
from firstprint.pipeline.job import running

with running() as job:
    job.save(compare_models(job.data(), GDPModels.of(job.params.settings), job.params.seed))
