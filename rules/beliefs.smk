# Pruitt (2008): the Fed's beliefs under data uncertainty.

from firstprint.files import PACKAGE

beliefs = config["beliefs"]
BELIEF_DATA = pick(
    beliefs,
    "objective",
    "zeta2",
    "presample",
    "start",
    "end",
    "vintage",
    "horizon",
    "revision_sample",
)
PRESAMPLE = ["fred/UNRATE", "fred/CPIAUCNS"]
ONE_VINTAGE = [*plan.one_vintage("alfred/UNRATE"), *PRESAMPLE]
ALL_VINTAGES = ["alfred/UNRATE", *PRESAMPLE]
# By variant: which block of sampler settings it takes, and its inputs.
VARIANTS = {
    "certain": ("certain", [*ONE_VINTAGE, *plan.one_vintage("alfred/PCEPI")]),
    "uncertain": ("uncertain", ALL_VINTAGES),
    "current_cpi": ("certain_checks", [*ONE_VINTAGE, "fred/CPIAUCSL"]),
    "preliminary": ("certain_checks", ALL_VINTAGES),
    "modified": ("certain_checks", [*ONE_VINTAGE, *plan.one_vintage("alfred/PCEPI")]),
    **{f"horizon_{f}": ("uncertain_checks", ALL_VINTAGES) for f in beliefs["other_horizons"]},
}
VARIANT_INPUTS = {name: inputs for name, (_, inputs) in VARIANTS.items()}
BELIEF_INPUTS = sorted({"fred/PCEPI", "greenbook/GBweb_Row_Format"}.union(*VARIANT_INPUTS.values()))
PRIOR_CHECKS = ["half_prior", "double_prior"]
MODELS = VARIANTS | dict.fromkeys(PRIOR_CHECKS, VARIANTS["certain"])

if beliefs["estimate"] == "auto":
    ESTIMATES = config["effort"] == "full" or bool(
        plan.departures("beliefs", ["sampler", "gradient", "metropolis"])
    )
else:
    ESTIMATES = beliefs["estimate"]
FITS = [*VARIANTS, *PRIOR_CHECKS * beliefs["prior_check"]] * ESTIMATES
WALKS = ["certain", "uncertain"] * beliefs["from_printed"] * ESTIMATES


def sampler_sizes(wildcards):
    blocks = beliefs[beliefs["sampler"]]
    return blocks[MODELS[wildcards.variant][0]] | blocks.get(wildcards.variant, {})


def urgency(wildcards):
    """The longest jobs go first, so that no core idles at the end."""
    block = MODELS[wildcards.variant][0]
    return {"uncertain": 5, "uncertain_checks": 4}.get(block, 1 + (wildcards.variant == "modified"))


rule sample_beliefs:
    """The chains of one fit. A killed job resumes from its checkpoint, and gives the same draws."""
    input:
        data=lambda wildcards: plan.tidy(*MODELS[wildcards.variant][1]),
    output:
        result="results/beliefs/stages/samples/{variant}.npz",
    log:
        "results/logs/sample_beliefs/{variant}.log",
    priority: urgency
    threads: 1
    resources:
        mem_mb=1000,
        runtime=minutes(120),
    params:
        settings=BELIEF_DATA,
        sampler=beliefs["sampler"],
        sizes=sampler_sizes,
        seed=config["seed"],
        code=code("sample_beliefs"),
    script:
        "../workflow/scripts/sample_beliefs.py"


rule walk_from_printed:
    """The paper's own sampler, at its lengths, started at the printed estimates."""
    input:
        data=lambda wildcards: plan.tidy(*VARIANT_INPUTS[wildcards.variant]),
    output:
        result="results/beliefs/stages/walks/{variant}.npz",
    log:
        "results/logs/walk_from_printed/{variant}.log",
    priority: 3
    threads: 1
    resources:
        mem_mb=1000,
        runtime=minutes(120),
    params:
        settings=BELIEF_DATA,
        printed=lambda wildcards: beliefs["printed"][wildcards.variant],
        sizes=lambda wildcards: beliefs["metropolis"][wildcards.variant],
        seed=config["seed"],
        code=code("walk_from_printed"),
    script:
        "../workflow/scripts/walk_from_printed.py"


rule summarize_beliefs:
    """Estimates, diagnostics and paths, and both models at the printed estimates."""
    input:
        data=plan.tidy(*BELIEF_INPUTS),
        samples=expand(rules.sample_beliefs.output.result, variant=FITS),
        walks=expand(rules.walk_from_printed.output.result, variant=WALKS),
    output:
        result="results/beliefs/stages/summary.npz",
        draws=expand("results/beliefs/draws/{variant}.nc", variant=FITS),
    log:
        "results/logs/summarize_beliefs.log",
    params:
        settings=BELIEF_DATA | pick(beliefs, "printed", "greenbook_start", "path_draws"),
        fits=FITS,
        walks=WALKS,
        saved_modes=sha256(PACKAGE / "beliefs" / "typical_draws.csv"),
        seed=config["seed"],
        code=code("summarize_beliefs"),
    script:
        "../workflow/scripts/summarize_beliefs.py"


rule present_beliefs:
    """Tables, figures, findings and scores."""
    input:
        summary=rules.summarize_beliefs.output.result,
    output:
        **section_outputs("beliefs"),
    log:
        "results/logs/present_beliefs.log",
    params:
        presentation=plan.presentation(
            "beliefs",
            sample_beliefs=[*BELIEF_DATA, "greenbook_start", "frozen_at"],
            summarize_beliefs=[*BELIEF_DATA, "greenbook_start", "printed", "frozen_at"],
        ),
        settings=pick(beliefs, "sampler", "horizon"),
        inputs={name: inputs for name, (_, inputs) in MODELS.items()},
        code=code("present_beliefs"),
    script:
        "../workflow/scripts/present_beliefs.py"
