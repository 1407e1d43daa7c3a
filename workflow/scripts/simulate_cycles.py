from firstprint.pipeline.job import running
from firstprint.welfare.model_cycles import simulate_agents

with running() as job:
    job.save(simulate_agents(job.params.settings, job.params.seed, int(job.wildcards.block)))
