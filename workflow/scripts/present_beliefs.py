from functools import partial

from firstprint.beliefs.exhibits import section
from firstprint.beliefs.exhibits.results import Results
from firstprint.pipeline.job import running
from firstprint.report.section import write_section

with running() as job:
    results = Results(
        **job.load("summary"),
        **job.params.settings,
        inputs=job.params.inputs,
        summits=dict(zip(job.params.climbs, job.load("summits"), strict=True)),
        simulated=job.params.presentation["simulated"],
    )
    write_section(partial(section, results), job.params.presentation, job.output.section)
