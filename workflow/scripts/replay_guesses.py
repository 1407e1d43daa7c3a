from firstprint.pipeline.job import running
from firstprint.revisions.study.guesses import replay_each

with running() as job:
    data = job.data()
    series = {name: (data[key], transform) for name, (key, transform) in job.params.series.items()}
    job.save(replay_each(series, job.params.final))
