from pathlib import Path

from firstprint.pipeline.job import running
from firstprint.sources.download.fetch import fetch_input
from firstprint.sources.download.transport import Settings
from firstprint.sources.registry import entry

with running() as job:
    live = dict(job.params.live)
    snapshot = Path(live.pop("snapshot")).expanduser()
    change = fetch_input(entry(job.wildcards.key), snapshot, Settings(**live), job.progress)
    Path(job.output.receipt).write_text(change + "\n", encoding="utf-8")
