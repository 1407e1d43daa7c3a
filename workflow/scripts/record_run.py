from firstprint.pipeline.job import running
from firstprint.verification.record import write_record

with running() as job:
    write_record(
        sections=job.input.sections,
        inputs=job.input.inputs,
        run=job.params.run,
        settings=job.params.settings,
        path=job.output.record,
    )
