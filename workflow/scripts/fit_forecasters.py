from firstprint.forecasters.analysis import analyze_panel
from firstprint.forecasters.settings import PanelFit
from firstprint.pipeline.job import running

with running() as job:
    key = job.wildcards.panel.replace(".", "/", 1)
    job.save(analyze_panel(key, job.data(), PanelFit.of(job.params.settings), job.params.seed))
