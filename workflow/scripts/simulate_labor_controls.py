from firstprint.labor.cases import printed_parameters
from firstprint.labor.controls import control_verdicts
from firstprint.labor.settings import PrintedCases
from firstprint.pipeline.job import running

with running() as job:
    parameters = printed_parameters(PrintedCases.of(job.params.parameters))
    job.save(control_verdicts(parameters, job.params.quarters, job.params.draws, job.params.seed))
