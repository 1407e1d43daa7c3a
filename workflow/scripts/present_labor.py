from functools import partial

from firstprint.labor.exhibits import section
from firstprint.labor.exhibits.results import Results
from firstprint.labor.settings import Simulation
from firstprint.pipeline.job import running
from firstprint.report.section import write_section

with running() as job:
    results = Results(
        **job.load("printed"),
        authors=next(iter(job.load("authors")), None),
        federal=job.load("federal"),
        real_time=job.load("real_time"),
        j_test_jobs=job.load("j_test"),
        controls=job.load("controls"),
        simulation=Simulation.of(job.params.simulation),
        inputs=job.params.inputs,
    )
    write_section(partial(section, results), job.params.presentation, job.output.section)
