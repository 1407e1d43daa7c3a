from firstprint.pipeline.job import running
from firstprint.welfare.model_cycles import simulate_agents
from firstprint.welfare.settings import Cycles

with running() as job:
    job.save(
        simulate_agents(Cycles.of(job.params.settings), job.params.seed, int(job.wildcards.block))
    )
