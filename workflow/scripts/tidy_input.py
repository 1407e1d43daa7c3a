from firstprint.pipeline.job import running
from firstprint.sources.loading import Source, load
from firstprint.sources.tidy import write_tidy

with running() as job:
    write_tidy(load(Source(**job.params.source)), job.output.tidy)
