from functools import partial

from firstprint.forecasters.decomposition import PrintedTable2
from firstprint.forecasters.exhibits import section
from firstprint.forecasters.exhibits.results import Panel, Results
from firstprint.pipeline.job import running
from firstprint.report.section import write_section

with running() as job:
    settings, refits = job.params.settings, job.load("bootstrap")
    panels = [
        Panel(
            name,
            inputs,
            inputs[0] == settings["blue_chip"],
            analysis,
            [part for panel, part in refits if panel == name],
            persistence,
            job.params.countries[name],
        )
        for (name, inputs), analysis, persistence in zip(
            job.params.panels.items(), job.load("panels"), job.load("persistence"), strict=True
        )
    ]
    results = Results(
        panels,
        job.load("comparison"),
        job.params.comparison_inputs,
        job.load("averaging"),
        PrintedTable2(**settings["printed"]),
        settings["leave_out"],
        dict(zip(job.params.shapes, job.load("recovery"), strict=True)),
        next(iter(job.load("world")), None),
    )
    write_section(partial(section, results), job.params.presentation, job.output.section)
