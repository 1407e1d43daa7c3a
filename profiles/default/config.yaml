# Snakemake loads this profile by itself, and `firstprint run` names it.
scheduler: greedy  # needs no solver, and so works on every processor
rerun-incomplete: true  # jobs that a killed run left half done start again
quiet: [rules, host, reason]
default-resources:  # what a cluster is asked for, unless a rule says otherwise
  mem_mb: 2000
  runtime: 30
