from snakemake.utils import min_version

from firstprint.pipeline.plan import Plan

min_version("9.27")

# config/config.yaml, under whatever --configfile and --config change.
plan = Plan(config, workflow)
config = plan.config


rule all:
    default_target: True
    input:
        lambda wildcards: rules.build_report.output,


include: "rules/common.smk"
include: "rules/sources.smk"


for study in config["studies"]:
    plan.study = study

    include: f"rules/{study}.smk"


include: "rules/report.smk"


plan.check()
LogHandler.learn_parts(workflow.rules)
