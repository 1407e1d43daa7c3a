from firstprint.beliefs.bias import Example, simulated_biases
from firstprint.beliefs.chains import Chain
from firstprint.beliefs.summary import summarize
from firstprint.pipeline.job import running
from firstprint.seeds import generator

with running() as job:
    chains: dict[str, list[Chain]] = {}
    for name, chain in zip(job.params.variants, job.load("chains"), strict=True):
        chains.setdefault(name, []).append(chain)
    job.save(
        {
            "summary": summarize(chains, job.data(), job.params.settings),
            "biases": simulated_biases(Example(), 400_000, generator(job.params.seed, "biases")),
        }
    )
