from firstprint.forecasters.analysis import completed_panel
from firstprint.forecasters.recovery import study_panel
from firstprint.forecasters.settings import PanelFit
from firstprint.pipeline.job import running

with running() as job:
    panel = completed_panel(job.wildcards.panel.replace(".", "/", 1), job.data())
    settings, sizes = PanelFit.of(job.params.settings), job.params.sizes
    job.save(study_panel(panel, settings, sizes["draws"], sizes["samples"], job.params.seed))
