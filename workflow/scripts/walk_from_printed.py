from pathlib import Path

from firstprint.beliefs.model.posterior import Posterior, printed_point
from firstprint.beliefs.model.variants import variant
from firstprint.beliefs.sampling.metropolis import MetropolisSampler
from firstprint.beliefs.settings import Estimates, ModelData
from firstprint.pipeline.checkpoints import finish
from firstprint.pipeline.job import running
from firstprint.seeds import generator
from firstprint.sources.tidy import content_digest

with running() as job:
    name, data = job.wildcards.variant, job.data()
    rng = generator(job.params.seed, "beliefs", name, "from printed")
    checkpoint = Path(f"results/beliefs/checkpoints/{name}-from-printed.npz")
    sampler = finish(
        MetropolisSampler(
            rng, **job.params.sizes, start=printed_point(Estimates.of(job.params.printed))
        ),
        Posterior(variant(name, data, ModelData.of(job.params.settings)).data),
        checkpoint,
        identity=[dict(job.params.items()), list(map(content_digest, data.values()))],
        progress=lambda status: job.progress(f"beliefs, {name}, from printed: {status}"),
    )
    job.save(sampler.result())
    checkpoint.unlink(missing_ok=True)
