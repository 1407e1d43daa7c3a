from firstprint.forecasters.persistence import by_country
from firstprint.pipeline.job import running

with running() as job:
    (panels,) = job.data().values()
    job.save(by_country(panels, job.params.leave_out))
