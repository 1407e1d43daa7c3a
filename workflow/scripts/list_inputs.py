from firstprint.pipeline.job import running
from firstprint.report.formats import write_csv
from firstprint.sources.provenance import provenance
from firstprint.sources.tidy import read_tidy

with running() as job:
    inputs = [read_tidy(path) for path in job.input.data]
    write_csv(provenance(inputs, job.params.hashes, job.params.snapshot), job.output.table)
