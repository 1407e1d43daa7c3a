from firstprint.forecasters.averaging import averaging_effect
from firstprint.pipeline.job import running

with running() as job:
    (forecasts,) = job.data().values()
    job.save(averaging_effect(forecasts, job.params.leave_out))
