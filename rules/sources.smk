# From a snapshot, a download or the bundle to one tidy Parquet file an input.

from firstprint.pipeline.fingerprints import parsed_copy


checkpoint download_input:
    """Fetch a file that the snapshot lacks.

    The output is only a receipt: Snakemake deletes a failed job's outputs, and must never delete data.
    """
    output:
        receipt=RECEIPT,
    log:
        "results/logs/download_input/{key}.log",
    localrule: True
    params:
        live=config["live"],
    script:
        "../workflow/scripts/download_input.py"


rule tidy_input:
    """Parse one input. It reruns, and so does all that follows, only when its values change."""
    input:
        download=after_download,
    output:
        tidy=TIDY,
    log:
        "results/logs/tidy_input/{key}.log",
    priority: 10  # the longest fits wait for their data
    localrule: True
    params:
        content=lambda wildcards: plan.fingerprint(downloaded(wildcards.key)),
        # A param that takes `input` is passed on but not compared between runs.
        source=lambda wildcards, input: plan.source(wildcards.key),
        parsed=lambda wildcards, input: str(parsed_copy(plan.source(wildcards.key))),
    script:
        "../workflow/scripts/tidy_input.py"
