from firstprint.pipeline.job import running
from firstprint.report.page import write_report

with running() as job:
    write_report(
        sections=job.input.sections,
        scores=job.input.scores,
        inputs=job.input.inputs,
        run=job.params.run,
        rules=job.params.rules,
        page=job.output.page,
        scorecard=job.output.scorecard,
        claims=job.output.claims,
    )
