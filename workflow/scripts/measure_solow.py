from firstprint.pipeline.job import running
from firstprint.welfare.economies import recalibrated
from firstprint.welfare.settings import Economy, SolowData
from firstprint.welfare.solow import measure

with running() as job:
    measured = measure(job.data(), SolowData.of(job.params.settings))
    economies = {
        sample: recalibrated(
            Economy.of(job.params.settings), found.shock_parameters(), found.unpredictable_sigma_r
        )
        for sample, found in measured.items()
    }
    job.save({"measured": measured, "recalibrated": economies})
