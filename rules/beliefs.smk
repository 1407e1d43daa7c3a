# Pruitt (2008): the Fed's beliefs under data uncertainty.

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


def sampler_settings(variant):
    return beliefs[beliefs["sampler"]][VARIANTS[variant][0]]


CHAINS = [(name, chain) for name in VARIANTS for chain in range(sampler_settings(name)["chains"])]


rule sample_beliefs:
    """One Markov chain. A killed job resumes from its checkpoint, and gives the same draws."""
    input:
        data=lambda wildcards: plan.tidy(*VARIANTS[wildcards.variant][1]),
    output:
        result="results/beliefs/stages/chains/{variant}/{block}.pkl",
    log:
        "results/logs/sample_beliefs/{variant}/{block}.log",
    priority: 1
    threads: 1
    resources:
        mem_mb=1000,
        runtime=minutes(120),
    params:
        settings=BELIEF_DATA,
        sampler=beliefs["sampler"],
        sizes=lambda wildcards: {
            k: v for k, v in sampler_settings(wildcards.variant).items() if k != "chains"
        },
        seed=config["seed"],
        code=code("sample_beliefs"),
    script:
        "../workflow/scripts/sample_beliefs.py"


rule summarize_beliefs:
    """Estimates, diagnostics and paths, and both models at the printed estimates."""
    input:
        data=plan.tidy(*BELIEF_INPUTS),
        chains=[f"results/beliefs/stages/chains/{name}/{chain}.pkl" for name, chain in CHAINS],
    output:
        result="results/beliefs/stages/summary.pkl",
    log:
        "results/logs/summarize_beliefs.log",
    params:
        settings=BELIEF_DATA | pick(beliefs, "printed", "greenbook_start", "path_draws"),
        variants=[name for name, _ in CHAINS],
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
        inputs=VARIANT_INPUTS,
        code=code("present_beliefs"),
    script:
        "../workflow/scripts/present_beliefs.py"
