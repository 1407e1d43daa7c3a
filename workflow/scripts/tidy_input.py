import shutil
from pathlib import Path

from firstprint.pipeline.job import running
from firstprint.sources.loading import Source, load
from firstprint.sources.tidy import write_tidy

with running() as job:
    if (parsed := Path(job.params.parsed)).exists():
        shutil.copyfile(parsed, job.output.tidy)
        parsed.unlink()
    else:
        write_tidy(load(Source(**job.params.source)), job.output.tidy)
