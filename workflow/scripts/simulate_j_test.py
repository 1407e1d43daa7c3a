from firstprint.labor.cases import printed_parameters
from firstprint.labor.settings import PrintedCases
from firstprint.labor.size import null_statistics
from firstprint.pipeline.job import running

with running() as job:
    models = printed_parameters(PrintedCases.of(job.params.settings["parameters"]))["baseline"]
    size = job.params.settings["j_test"]
    draws = range(int(job.wildcards.block), size["draws"], size["jobs"])
    job.save(null_statistics(models, job.params.quarters, draws, job.params.seed))
