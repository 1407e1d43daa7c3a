from pathlib import Path

from firstprint.beliefs.model.variants import variant
from firstprint.beliefs.sampling.gradient import GradientSampler
from firstprint.beliefs.sampling.metropolis import MetropolisSampler
from firstprint.beliefs.sampling.target import BeliefsTarget
from firstprint.beliefs.settings import ModelData
from firstprint.pipeline.checkpoints import finish
from firstprint.pipeline.job import running
from firstprint.seeds import generator
from firstprint.sources.tidy import content_digest

with running() as job:
    name, data = job.wildcards.variant, job.data()
    model = variant(name, data, ModelData.of(job.params.settings))
    rng = generator(job.params.seed, "beliefs", name)
    checkpoint = Path(f"results/beliefs/checkpoints/{name}.npz")
    sampler: GradientSampler | MetropolisSampler = (
        GradientSampler(rng, **job.params.sizes)
        if job.params.sampler == "gradient"
        else MetropolisSampler(rng, **job.params.sizes)
    )
    sampler = finish(
        sampler,
        BeliefsTarget(model.data, model.prior_scale),
        checkpoint,
        identity=[dict(job.params.items()), list(map(content_digest, data.values()))],
        progress=lambda status: job.progress(f"beliefs, {name}: {status}"),
    )
    job.save(sampler.result())
    checkpoint.unlink(missing_ok=True)
