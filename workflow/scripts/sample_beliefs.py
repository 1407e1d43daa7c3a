from pathlib import Path

from firstprint.beliefs.chains import Chain, new_sampler
from firstprint.beliefs.posterior import Posterior
from firstprint.beliefs.variants import variant
from firstprint.pipeline.checkpoints import finish
from firstprint.pipeline.job import running
from firstprint.sources.tidy import content_digest

with running() as job:
    name, number, data = job.wildcards.variant, int(job.wildcards.block), job.data()
    checkpoint = Path(f"results/beliefs/checkpoints/{name}-{number}.pkl")
    sampler = finish(
        new_sampler(job.params.sampler, job.params.sizes, job.params.seed, name, number),
        Posterior(variant(name, data, job.params.settings).data),
        checkpoint,
        identity=[dict(job.params.items()), list(map(content_digest, data.values()))],
        progress=lambda status: job.progress(f"beliefs, {name}, chain {number + 1}: {status}"),
    )
    job.save(Chain.of(sampler))
    checkpoint.unlink(missing_ok=True)
