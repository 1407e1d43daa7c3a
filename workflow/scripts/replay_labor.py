from firstprint.labor.real_time import moments_by_vintage
from firstprint.pipeline.job import running

with running() as job:
    job.save(moments_by_vintage(*job.data().values()))
