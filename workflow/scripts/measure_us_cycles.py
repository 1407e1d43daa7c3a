from firstprint.pipeline.job import running
from firstprint.welfare.us_cycles import us_cycles

with running() as job:
    job.save(us_cycles(job.data(), job.params.settings))
