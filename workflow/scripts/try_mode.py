from firstprint.beliefs.sampling.chains import Sizes
from firstprint.beliefs.sampling.stages import try_mode
from firstprint.beliefs.watching import target_of
from firstprint.pipeline.job import running
from firstprint.seeds import generator

with running() as job:
    target = target_of(job.wildcards.variant, job.data(), job.params.settings)
    sizes = Sizes(**job.params.sizes)
    rng = generator(job.params.seed, "beliefs", "trial", *job.wildcards)
    start, earlier = job.load("start"), next(iter(job.load("earlier")), None)
    if isinstance(start, list):  # of all the modes that pilot chains found
        start = start[int(job.wildcards.mode)]
    ensemble, stretch = try_mode(target, start, earlier, sizes, target.watch, rng)
    job.save(ensemble, "chains")
    job.save(stretch)
