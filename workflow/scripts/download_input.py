from pathlib import Path

from firstprint.pipeline.downloads import download
from firstprint.pipeline.job import running
from firstprint.sources.registry import entry

with running() as job:
    change = download(entry(job.wildcards.key), job.params.live, job.progress)
    Path(job.output.receipt).write_text(change + "\n", encoding="utf-8")
