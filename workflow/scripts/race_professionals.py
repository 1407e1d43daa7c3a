from firstprint.errors import DataError, Failure
from firstprint.pipeline.job import running
from firstprint.revisions.study.professionals import horse_race
from firstprint.sources.forecasts import output_forecasts

with running() as job:
    output, spf, greenbook = job.data().values()
    try:
        job.save(horse_race(output, output_forecasts(spf, greenbook), job.params.leave_out))
    except DataError as error:
        job.save(Failure(str(error)))
