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
EVERY_VARIANT = ["alfred/UNRATE", "fred/UNRATE", "fred/CPIAUCNS"]
# By variant: which block of sampler settings it takes, and its inputs.
VARIANTS = {
    "certain": ("certain", [*EVERY_VARIANT, "alfred/PCEPI"]),
    "uncertain": ("uncertain", EVERY_VARIANT),
    "current_cpi": ("certain_checks", [*EVERY_VARIANT, "fred/CPIAUCSL"]),
    "preliminary": ("certain_checks", EVERY_VARIANT),
    "modified": ("certain_checks", [*EVERY_VARIANT, "alfred/PCEPI"]),
    **{f"horizon_{f}": ("uncertain_checks", EVERY_VARIANT) for f in beliefs["other_horizons"]},
}
BELIEF_INPUTS = [
    *EVERY_VARIANT,
    "alfred/PCEPI",
    "fred/CPIAUCSL",
    "fred/PCEPI",
    "greenbook/GBweb_Row_Format",
]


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
        presentation=plan.presentation("beliefs"),
        settings=pick(beliefs, "sampler", "horizon"),
        inputs=BELIEF_INPUTS,
        code=code("present_beliefs"),
    script:
        "../workflow/scripts/present_beliefs.py"
