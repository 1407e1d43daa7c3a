from firstprint.pipeline.job import running
from firstprint.revisions.study.spf import repeats_of_announcement

with running() as job:
    job.save(repeats_of_announcement(*job.data().values()))
