from firstprint.beliefs.sampling.gradient import GradientSampler
from firstprint.beliefs.sampling.metropolis import side_by_side
from firstprint.beliefs.sampling.stages import pooled
from firstprint.beliefs.watching import target_of
from firstprint.pipeline.checkpoints import finish_job
from firstprint.pipeline.job import running
from firstprint.seeds import generator

with running() as job:
    name, sizes = job.wildcards.variant, job.params.sizes
    if job.input.get("weights"):
        job.save(pooled(job.load("found"), job.load("weights"), sizes.get("thinning", 1)))
    elif job.input.get("walks"):
        job.save(side_by_side(job.load("walks")))
    else:
        sampler = GradientSampler(generator(job.params.seed, "beliefs", name), **sizes)
        finish_job(job, sampler, target_of(name, job.data(), job.params.settings))
