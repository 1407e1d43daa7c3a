from dataclasses import replace

from firstprint.errors import DataError, Failure
from firstprint.pipeline.job import running
from firstprint.revisions import analyze
from firstprint.sources.registry import is_american

with running() as job:
    (vintages,) = job.data().values()
    options = (
        job.params.series
        | job.params.settings
        | {"seed": job.params.seed, "models": job.params.models}
    )
    vintages = replace(vintages, country=options.pop("country") or vintages.country)
    recessions = job.params.recessions if is_american(vintages.country) else []
    try:
        job.save(analyze(vintages, **options, samples=job.params.samples, recessions=recessions))
    except DataError as reason:  # one unfit series is reported, and the others go on
        job.save(Failure(str(reason)))
