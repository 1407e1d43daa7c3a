from firstprint.pipeline.job import running
from firstprint.welfare.settings import USData
from firstprint.welfare.us_cycles import us_cycles

with running() as job:
    job.save(us_cycles(job.data(), USData.of(job.params.settings)))
