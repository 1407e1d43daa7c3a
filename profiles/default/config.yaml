# Snakemake loads this profile by itself, and `firstprint run` names it.
scheduler: greedy  # needs no solver, and so works on every processor
rerun-incomplete: true  # jobs that a killed run left half done start again
quiet: [rules, host, reason]
