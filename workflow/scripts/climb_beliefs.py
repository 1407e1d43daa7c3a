from firstprint.beliefs.model.variants import variant
from firstprint.beliefs.settings import Summarizing
from firstprint.beliefs.statistics import Yardstick
from firstprint.beliefs.summits import summits
from firstprint.pipeline.job import running
from firstprint.seeds import generator

with running() as job:
    name, data, settings = job.wildcards.variant, job.data(), Summarizing.of(job.params.settings)
    rng = generator(job.params.seed, "beliefs", "summits", name)
    model = variant(name, data, settings)
    job.save(summits(model, Yardstick.of(data, settings), rng, **job.params.sizes))
