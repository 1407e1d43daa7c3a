from pathlib import Path

import pandas as pd

from firstprint.beliefs.model.bias import Example, simulated_biases
from firstprint.beliefs.model.variants import prices_note
from firstprint.beliefs.sampling.draw_files import as_netcdf
from firstprint.beliefs.sampling.metropolis import side_by_side
from firstprint.beliefs.settings import Summarizing
from firstprint.beliefs.summary import summarize
from firstprint.files import PACKAGE
from firstprint.pipeline.job import running
from firstprint.seeds import generator

with running() as job:
    settings = Summarizing.of(job.params.settings)
    samples = dict(zip(job.params.fits, job.load("samples"), strict=True))
    saved = pd.read_csv(PACKAGE / "beliefs" / "typical_draws.csv", index_col="mode", comment="#")
    chains = list(zip(job.params.walks, job.load("walks"), strict=True))
    walks = {
        name: side_by_side([chain for own, chain in chains if own == name])
        for name in job.params.walks
    }
    for sample, path in zip(samples.values(), job.output.draws, strict=True):
        Path(path).write_bytes(as_netcdf(sample))
    if note := prices_note(job.data(), settings):
        job.progress(f"note: {note}")
    job.save(
        {
            "prices_note": note,
            "summary": summarize(samples, walks, job.data(), settings, saved),
            "biases": simulated_biases(Example(), 400_000, generator(job.params.seed, "biases")),
        }
    )
