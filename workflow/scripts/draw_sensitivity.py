from firstprint.pipeline.job import running
from firstprint.welfare import Calibration, Grid
from firstprint.welfare.sensitivity import draw_costs

with running() as job:
    settings, size = job.params.settings, job.params.settings["sensitivity"]
    calibration, grid = Calibration(**settings["calibration"]), Grid(**settings["grid"])
    draws = range(int(job.wildcards.block), size["draws"], size["jobs"])
    job.save(draw_costs(calibration, grid, job.params.quarters, draws, job.params.seed))
