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
    "placebo": {"inputs": ONE_VINTAGE, "block": "uncertain_checks", "priority": 6},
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
CLIMBS = {}  # by step: its filter
if RUNS_CHAINS:
    FITS = list(MODELS)
    CLIMBS = {
        "certain": "linear",
        "cpi": "linear",
        "cpi_modified": "linear",
        "placebo": "extended",
        "uncertain": "extended",
    }
    if beliefs["from_printed"]:
        for variant in ["certain", "uncertain"]:
            for number in range(beliefs["metropolis"][variant]["chains"]):
                WALKS.append({"variant": variant, "chain": number})


def model_data(wildcards):
    return plan.tidy(*MODELS[wildcards.variant]["inputs"])


def sizes(variant, sampler):
    """A block that is named after the fit changes the settings that it shares with others."""
    blocks = beliefs[sampler]
    return {**blocks[MODELS[variant]["block"]], **blocks.get(variant, {})}


def priority(wildcards):
    return MODELS[wildcards.variant]["priority"]


include: "beliefs_sampler.smk"


rule climb_beliefs:
    """Summits of one step from the paper's model without data uncertainty to that with it."""
    input:
        data=plan.tidy(*sorted(BELIEF_INPUTS)),
    output:
        result="results/beliefs/stages/summits/{variant}.npz",
    log:
        "results/logs/climb_beliefs/{variant}.log",
    resources:
        mem_mb=1000,
        runtime=minutes(30),
    params:
        settings=pick(beliefs, *BELIEF_DATA, "printed", "greenbook_start", "path_draws"),
        sizes=lambda wildcards: beliefs["summits"][CLIMBS[wildcards.variant]],
        seed=config["seed"],
        code=code("climb_beliefs"),
    script:
        "../workflow/scripts/climb_beliefs.py"


rule summarize_beliefs:
    """Estimates, diagnostics and paths, and both models at the printed estimates."""
    input:
        data=plan.tidy(*sorted(BELIEF_INPUTS)),
        samples=expand(rules.sample_beliefs.output.result, variant=FITS),
        walks=[rules.walk_from_printed.output.result.format(**walk) for walk in WALKS],
    output:
        result="results/beliefs/stages/summary.npz",
        draws=expand("results/beliefs/draws/{variant}.nc", variant=FITS),
    log:
        "results/logs/summarize_beliefs.log",
    params:
        settings=pick(beliefs, *BELIEF_DATA, "printed", "greenbook_start", "path_draws"),
        fits=FITS,
        walks=[walk["variant"] for walk in WALKS],
        saved_modes=sha256(PACKAGE / "beliefs" / "typical_draws.csv"),
        seed=config["seed"],
        code=code("summarize_beliefs"),
    script:
        "../workflow/scripts/summarize_beliefs.py"


rule present_beliefs:
    """Tables, figures, findings and scores."""
    input:
        summary=rules.summarize_beliefs.output.result,
        # Unread. Snakemake ignores changed settings in a job that has an output it never made, so
        # without these a run that first asks for chains would keep the summary that has none.
        draws=rules.summarize_beliefs.output.draws,
        summits=expand(rules.climb_beliefs.output.result, variant=CLIMBS),
    output:
        **section_outputs("beliefs"),
    log:
        "results/logs/present_beliefs.log",
    params:
        presentation=plan.presentation(
            "beliefs",
            sample_beliefs=[*BELIEF_DATA, "greenbook_start", "frozen_at"],
            climb_beliefs=[*BELIEF_DATA, "frozen_at"],
            summarize_beliefs=[*BELIEF_DATA, "greenbook_start", "printed", "frozen_at"],
        ),
        settings=pick(beliefs, "sampler", "horizon"),
        inputs={name: model["inputs"] for name, model in MODELS.items()},
        climbs=list(CLIMBS),
        code=code("present_beliefs"),
    script:
        "../workflow/scripts/present_beliefs.py"
