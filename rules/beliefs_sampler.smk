# The stages of one fit of the beliefs study. docs/beliefs-sampler.md explains them.
#
# How many modes there are, and how many rounds each needs, is known only on the way. So the
# checkpoints write a plan, which says for each mode how many trials and rounds it is to have had,
# and how many rounds lie behind its weight. Each review takes the work of the last plan, and
# writes the next.

import json
from pathlib import Path

from firstprint.arrays import GROUP

FIT = "results/beliefs/stages/fits/{variant}"
MODE = FIT + "/mode_{mode}"
TRIAL = MODE + "/trial_{trial}.npz"
ROUND = MODE + "/round_{round}_group_{group}.npz"
WEIGHT = MODE + "/weight_{round}.npz"
MOVES = ["most_doublings", "surrogate_moves"]
if beliefs["sampler"] == "metropolis":
    FOLLOWS["sample_beliefs"] = ["walk_from_afar"]
elif any(sizes(variant, "gradient")["pilot_chains"] for variant in FITS):
    FOLLOWS.update(
        find_modes=["run_pilots"],
        try_mode=["find_modes"],
        sample_round=["tune_mode"],
        weigh_mode=["sample_round"],
        review_fit=["try_mode", "sample_round", "weigh_mode"],
        sample_beliefs=["review_fit"],
    )


wildcard_constraints:
    variant=r"\w+",
    chain=r"\d+",
    group=r"\d+",
    mode=r"\d+s*",  # strays have the name of the mode that they were cut from, and an s
    review=r"\d+",
    round=r"\d+",
    trial=r"\d+",


def gradient(*keys):
    """Those of these settings that a job's fit has."""

    def chosen(wildcards):
        own = sizes(wildcards.variant, "gradient")
        return {key: own[key] for key in keys if key in own}

    return chosen


def parts(total, size):
    """The sizes of the parts that a total is cut into. Only the last may be short."""
    return [min(size, total - done) for done in range(0, total, size)]


def pilot_groups(variant):
    own = sizes(variant, "gradient")
    return parts(own["pilot_chains"], own["pilot_group"])


def round_length(wildcards):
    own = sizes(wildcards.variant, "gradient")
    return parts(own["length"], own["round_length"])[int(wildcards.round) - 1]


def start_of_trial(wildcards):
    if wildcards.trial == "1" and wildcards.mode.endswith("s"):
        whole = {"variant": wildcards.variant, "mode": wildcards.mode[:-1]}
        return {"start": rules.tune_mode.output.strays.format(**whole), "earlier": []}
    if wildcards.trial == "1":
        return {"start": rules.find_modes.output.starts.format(**wildcards), "earlier": []}
    first = {"variant": wildcards.variant, "mode": wildcards.mode, "trial": 1}
    return {
        "start": rules.try_mode.output.chains.format(**first),
        "earlier": [TRIAL.format(**first)],
    }


def start_of_round(wildcards):
    if wildcards.round == "1":
        return rules.tune_mode.output.result.format(**wildcards)
    before = {**dict(wildcards), "round": int(wildcards.round) - 1}
    return rules.sample_round.output.chains.format(**before)


def rounds_of(variant, mode, count):
    groups = parts(sizes(variant, "gradient")["chains"], GROUP)
    return expand(
        ROUND, variant=variant, mode=mode, round=range(1, count + 1), group=range(len(groups))
    )


def plan_file(variant, review):
    """Once its checkpoint has run."""
    if review == 0:
        return checkpoints.find_modes.get(variant=variant).output.plan
    return checkpoints.review_fit.get(variant=variant, review=review).output.plan


def read_plan(variant, review):
    return json.loads(Path(plan_file(variant, review)).read_text(encoding="utf-8"))


def planned_work(variant, review):
    """Each mode's last weight, and all rounds."""
    weights, rounds = [], []
    for mode, work in read_plan(variant, review)["modes"].items():
        if work["weighed"] > 0:
            weights.append(WEIGHT.format(variant=variant, mode=mode, round=work["weighed"]))
        else:
            weights.append(TRIAL.format(variant=variant, mode=mode, trial=work["trials"]))
        rounds += rounds_of(variant, mode, work["rounds"])
    return {"plan": plan_file(variant, review), "weights": weights, "rounds": rounds}


def pieces_of_fit(wildcards):
    variant = wildcards.variant
    own = sizes(variant, beliefs["sampler"])
    if beliefs["sampler"] == "metropolis":
        walks = rules.walk_from_afar.output.result
        return {"walks": expand(walks, variant=variant, chain=range(own["chains"]))}
    if own["pilot_chains"] == 0:
        return {}
    review = 0
    while not read_plan(variant, review)["finished"]:
        review += 1
    found = rules.find_modes.output.result.format(variant=variant)
    return {"found": found, **planned_work(variant, review)}


rule run_pilots:
    """A group of pilot chains, which look for modes."""
    input:
        data=model_data,
    output:
        result=FIT + "/pilots_{group}.npz",
    log:
        "results/logs/run_pilots/{variant}/{group}.log",
    priority: priority
    resources:
        mem_mb=1000,
        runtime=minutes(30),
    params:
        settings=BELIEF_DATA,
        sizes=gradient("starts", "climb_iterations", "warmup", "rungs", "cooling", *MOVES),
        chains=lambda wildcards: pilot_groups(wildcards.variant)[int(wildcards.group)],
        seed=config["seed"],
        code=code("run_pilots"),
    script:
        "../workflow/scripts/run_pilots.py"


checkpoint find_modes:
    """Sort the pilot chains into modes, and plan a trial for each."""
    input:
        data=model_data,
        pilots=lambda wildcards: expand(
            rules.run_pilots.output.result,
            variant=wildcards.variant,
            group=range(len(pilot_groups(wildcards.variant))),
        ),
    output:
        result=FIT + "/found.npz",
        starts=FIT + "/starts.npz",
        plan=FIT + "/first_plan.json",
    log:
        "results/logs/find_modes/{variant}.log",
    priority: priority
    resources:
        mem_mb=1000,
        runtime=minutes(10),
    params:
        settings=BELIEF_DATA,
        chains=lambda wildcards: sizes(wildcards.variant, "gradient")["chains"],
        alike=lambda wildcards: sizes(wildcards.variant, "gradient").get("nearest_regions", False),
        code=code("find_modes"),
    script:
        "../workflow/scripts/find_modes.py"


rule try_mode:
    """A rough weight for one mode. A second trial carries the first on."""
    input:
        unpack(start_of_trial),
        data=model_data,
    output:
        result=TRIAL,
        chains=MODE + "/chains/trial_{trial}.npz",
    log:
        "results/logs/try_mode/{variant}/{mode}_{trial}.log",
    priority: priority
    resources:
        mem_mb=1000,
        runtime=minutes(15),
    params:
        settings=BELIEF_DATA,
        sizes=gradient("warmup", "proposals", *MOVES),
        seed=config["seed"],
        code=code("try_mode"),
    script:
        "../workflow/scripts/try_mode.py"


rule tune_mode:
    """The warm-up of a mode that is to be sampled in full. Chains that stay apart are cut off."""
    input:
        data=model_data,
        tried=MODE + "/chains/trial_1.npz",
    output:
        result=MODE + "/chains/tuned.npz",
        strays=MODE + "/chains/strays.npz",
    log:
        "results/logs/tune_mode/{variant}/{mode}.log",
    priority: priority
    resources:
        mem_mb=1000,
        runtime=minutes(30),
    params:
        settings=BELIEF_DATA,
        sizes=gradient("warmup", "cooling", *MOVES),
        seed=config["seed"],
        code=code("tune_mode"),
    script:
        "../workflow/scripts/tune_mode.py"


rule sample_round:
    """One round of draws, for a group of a mode's chains."""
    input:
        data=model_data,
        start=start_of_round,
    output:
        result=ROUND,
        chains=MODE + "/chains/round_{round}_group_{group}.npz",
    log:
        "results/logs/sample_round/{variant}/{mode}_{round}_{group}.log",
    priority: priority
    resources:
        mem_mb=1000,
        runtime=minutes(15),
    params:
        settings=BELIEF_DATA,
        sizes=gradient("thinning", *MOVES),
        length=round_length,
        seed=config["seed"],
        code=code("sample_round"),
    script:
        "../workflow/scripts/sample_round.py"


rule weigh_mode:
    """A mode's draws up to a round, and its weight."""
    input:
        data=model_data,
        tuned=rules.tune_mode.output.result,
        rounds=lambda wildcards: rounds_of(wildcards.variant, wildcards.mode, int(wildcards.round)),
    output:
        result=WEIGHT,
    log:
        "results/logs/weigh_mode/{variant}/{mode}_{round}.log",
    priority: priority
    resources:
        mem_mb=1000,
        runtime=minutes(10),
    params:
        settings=BELIEF_DATA,
        sizes=gradient("chains", "proposals"),
        seed=config["seed"],
        code=code("weigh_mode"),
    script:
        "../workflow/scripts/weigh_mode.py"


checkpoint review_fit:
    """Plan more draws where they could change the answer, or else finish."""
    input:
        unpack(lambda wildcards: planned_work(wildcards.variant, int(wildcards.review) - 1)),
    output:
        plan=FIT + "/plan_{review}.json",
    log:
        "results/logs/review_fit/{variant}/{review}.log",
    priority: priority
    localrule: True
    resources:
        mem_mb=1000,
        runtime=minutes(10),
    params:
        sizes=gradient("chains", "length", "round_length", "effective_size", "patience"),
        code=code("review_fit"),
    script:
        "../workflow/scripts/review_fit.py"


rule walk_from_afar:
    """One chain of the paper's own sampler, from a dispersed start."""
    input:
        data=model_data,
    output:
        result=FIT + "/walk_{chain}.npz",
    log:
        "results/logs/walk_from_afar/{variant}/{chain}.log",
    priority: priority
    resources:
        mem_mb=1000,
        runtime=minutes(60),
    params:
        settings=BELIEF_DATA,
        printed=None,
        sizes=lambda wildcards: pick(
            sizes(wildcards.variant, "metropolis"), "pilot", "burn_in", "length"
        ),
        seed=config["seed"],
        code=code("walk"),
    script:
        "../workflow/scripts/walk.py"


rule walk_from_printed:
    """One chain of the paper's own sampler, at its lengths, started at the printed estimates."""
    input:
        data=model_data,
    output:
        result="results/beliefs/stages/walks/{variant}_{chain}.npz",
    log:
        "results/logs/walk_from_printed/{variant}/{chain}.log",
    priority: 3
    resources:
        mem_mb=1000,
        runtime=minutes(60),
    params:
        settings=BELIEF_DATA,
        printed=lambda wildcards: beliefs["printed"][wildcards.variant],
        sizes=lambda wildcards: pick(
            sizes(wildcards.variant, "metropolis"), "pilot", "burn_in", "length"
        ),
        seed=config["seed"],
        code=code("walk"),
    script:
        "../workflow/scripts/walk.py"


rule sample_beliefs:
    """Pool a fit's pieces. A fit without pilot chains has none, and runs here as a whole."""
    input:
        unpack(pieces_of_fit),
        data=model_data,
    output:
        result="results/beliefs/stages/samples/{variant}.npz",
    log:
        "results/logs/sample_beliefs/{variant}.log",
    priority: priority
    resources:
        mem_mb=1000,
        runtime=minutes(60),
    params:
        settings=BELIEF_DATA,
        sizes=lambda wildcards: sizes(wildcards.variant, beliefs["sampler"]),
        seed=config["seed"],
        code=code("sample_beliefs"),
    script:
        "../workflow/scripts/sample_beliefs.py"
