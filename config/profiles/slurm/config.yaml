# firstprint run --effort full -- --profile config/profiles/slurm
# Needs `pip install "firstprint[slurm]"`, and a working folder that every node can see.
# Name an account or a partition after the profile:
#   --default-resources mem_mb=2000 runtime=30 slurm_account=NAME slurm_partition=NAME
executor: slurm
jobs: 50
latency-wait: 60  # network file systems show new files late
keep-going: true
slurm-init-seconds-before-status-checks: 10
