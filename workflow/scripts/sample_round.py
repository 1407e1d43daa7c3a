from firstprint.beliefs.sampling.chains import Sizes
from firstprint.beliefs.sampling.stages import group_of, sample_round
from firstprint.beliefs.watching import target_of
from firstprint.pipeline.job import running
from firstprint.seeds import generator

with running() as job:
    target = target_of(job.wildcards.variant, job.data(), job.params.settings)
    sizes = Sizes(**job.params.sizes)
    rng = generator(job.params.seed, "beliefs", "round", *job.wildcards)
    group = job.load("start")
    if job.wildcards.round == "1":
        group = group_of(group, int(job.wildcards.group))
    group, stretch = sample_round(target, group, sizes, job.params.length, target.watch, rng)
    job.save(group, "chains")
    job.save(stretch)
