from firstprint.beliefs.model.posterior import Posterior, printed_point
from firstprint.beliefs.model.variants import variant
from firstprint.beliefs.sampling.metropolis import MetropolisSampler
from firstprint.pipeline.checkpoints import finish_job
from firstprint.pipeline.job import running
from firstprint.seeds import generator

with running() as job:
    model = variant(job.wildcards.variant, job.data(), job.params.settings)
    start = printed_point(job.params.printed) if job.params.printed else None
    rng = generator(job.params.seed, "beliefs", "walk", start is None, *job.wildcards)
    sampler = MetropolisSampler(rng, 1, **job.params.sizes, start=start)
    finish_job(job, sampler, Posterior(model.data, model.prior_scale))
