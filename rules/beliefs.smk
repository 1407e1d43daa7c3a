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
WITH_PCE = [*ONE_VINTAGE, *plan.one_vintage("alfred/PCEPI")]

# By fit: its inputs, its block of sampler settings, and its priority. The longest jobs go first,
# so that no core idles at the end.
MODELS = {
    "certain": {"inputs": WITH_PCE, "block": "certain", "priority": 1},
    "uncertain": {"inputs": ALL_VINTAGES, "block": "uncertain", "priority": 5},
    "current_cpi": {
        "inputs": [*ONE_VINTAGE, "fred/CPIAUCSL"],
        "block": "certain_checks",
        "priority": 1,
    },
    "preliminary": {"inputs": ALL_VINTAGES, "block": "certain_checks", "priority": 1},
    "modified": {"inputs": WITH_PCE, "block": "certain_checks", "priority": 2},
}
for months in beliefs["other_horizons"]:
    MODELS[f"horizon_{months}"] = {
        "inputs": ALL_VINTAGES,
        "block": "uncertain_checks",
        "priority": 4,
    }
if beliefs["prior_check"]:
    MODELS["half_prior"] = MODELS["certain"]
    MODELS["double_prior"] = MODELS["certain"]

BELIEF_INPUTS = {"fred/PCEPI", "greenbook/GBweb_Row_Format"}
for model in MODELS.values():
    BELIEF_INPUTS.update(model["inputs"])

RUNS_CHAINS = beliefs["estimate"]
if RUNS_CHAINS == "auto":
    changed = plan.departures("beliefs", ["sampler", "gradient", "metropolis"])
    RUNS_CHAINS = config["effort"] == "full" or len(changed) > 0

FITS = []
WALKS = []
if RUNS_CHAINS:
    FITS = list(MODELS)
    if beliefs["from_printed"]:
        WALKS = ["certain", "uncertain"]


def model_data(wildcards):
    return plan.tidy(*MODELS[wildcards.variant]["inputs"])


def sampler_sizes(wildcards):
    """A block that is named after the fit changes the settings that it shares with others."""
    blocks = beliefs[beliefs["sampler"]]
    return {**blocks[MODELS[wildcards.variant]["block"]], **blocks.get(wildcards.variant, {})}


rule sample_beliefs:
    """The chains of one fit. A killed job resumes from its checkpoint, and gives the same draws."""
    input:
        data=model_data,
    output:
        result="results/beliefs/stages/samples/{variant}.npz",
    log:
        "results/logs/sample_beliefs/{variant}.log",
    priority: lambda wildcards: MODELS[wildcards.variant]["priority"]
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
        data=model_data,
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
        data=plan.tidy(*sorted(BELIEF_INPUTS)),
        samples=expand(rules.sample_beliefs.output.result, variant=FITS),
        walks=expand(rules.walk_from_printed.output.result, variant=WALKS),
    output:
        result="results/beliefs/stages/summary.npz",
        draws=expand("results/beliefs/draws/{variant}.nc", variant=FITS),
    log:
        "results/logs/summarize_beliefs.log",
    params:
        settings=pick(beliefs, *BELIEF_DATA, "printed", "greenbook_start", "path_draws"),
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
        inputs={name: model["inputs"] for name, model in MODELS.items()},
        code=code("present_beliefs"),
    script:
        "../workflow/scripts/present_beliefs.py"
