# The scorecard and the report, from the studies' sections.


rule list_inputs:
    """Where each input came from, with the checksums of its file and of its values."""
    input:
        data=lambda wildcards: plan.tidy(*sorted(plan.used)),
    output:
        table="results/inputs.csv",
    log:
        "results/logs/list_inputs.log",
    localrule: True
    params:
        hashes=file_hashes,
        snapshot=None if plan.mode == "bundled" else str(plan.folder),
        code=code("list_inputs"),
    script:
        "../workflow/scripts/list_inputs.py"


rule build_report:
    """One page that opens offline, and the scorecard of all studies."""
    input:
        sections=expand("results/{study}/section.json", study=config["studies"]),
        scores=expand("results/{study}/scorecard.csv", study=config["studies"]),
        inputs="results/inputs.csv",
    output:
        page="results/report.html",
        scorecard="results/scorecard.csv",
    log:
        "results/logs/build_report.log",
    localrule: True
    params:
        run=pick(config, "effort", "seed", "frozen_at") | {"mode": plan.mode},
        templates=template_digests(),
        code=code("build_report"),
    script:
        "../workflow/scripts/build_report.py"
