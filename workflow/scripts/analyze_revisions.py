from firstprint.errors import DataError
from firstprint.pipeline.job import running
from firstprint.revisions import analyze

with running() as job:
    (vintages,) = job.data().values()
    options = job.params.series | job.params.settings
    try:
        job.save(
            analyze(
                vintages, **options, samples=job.params.samples, recessions=job.params.recessions
            )
        )
    except DataError as reason:  # one unfit series is reported, and the others go on
        job.save(str(reason))
