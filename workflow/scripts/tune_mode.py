from firstprint.beliefs.sampling.chains import Sizes
from firstprint.beliefs.sampling.stages import tune_mode
from firstprint.beliefs.watching import target_of
from firstprint.pipeline.job import running
from firstprint.seeds import generator

with running() as job:
    target = target_of(job.wildcards.variant, job.data(), job.params.settings)
    sizes = Sizes(**job.params.sizes)
    rng = generator(job.params.seed, "beliefs", "tuning", *job.wildcards)
    tuned, strays = tune_mode(target, job.load("tried"), sizes, rng)
    job.save(strays, "strays")
    job.save(tuned)
