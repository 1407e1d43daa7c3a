# Krane (2006): which shocks forecasters take to be permanent.

forecasters = config["forecasters"]
ACTIVITY = list(filter(plan.has, ["fred/CFNAIMA3"]))
SPF_MEANS = ["spf/mean_rgdp_level", "spf/mean_rgdp10_level"]
# A simulated Blue Chip panel shows nothing that the Bank's does not, so it runs only on request.
HAS_BANK = forecasters["bank_of_england"] and plan.has(BANK_PANEL)
WANTS_SIMULATED = "blue_chip" in plan.changes.get("forecasters", {}) or not HAS_BANK
OUTLOOKS = [entry(f"imf/{code}").key for code in forecasters["imf"]]
PANEL_KEYS = sorted({*filter(plan.has, OUTLOOKS), *plan.held_keys("panels")})
if forecasters["blue_chip"] not in PANEL_KEYS or plan.is_simulated(forecasters["blue_chip"]):
    plan.leave_out(forecasters["blue_chip"])
if plan.mode == "bundled" and forecasters["spf"]:
    plan.leave_out(SPF_MEANS[0])
# By name: the panel's own inputs. Blue Chip's comes first.
PANELS = {
    ".".join(Path(key).parts): [key]
    for key in sorted(PANEL_KEYS, key=lambda key: key != forecasters["blue_chip"])
    if WANTS_SIMULATED or not plan.is_simulated(key)
}
if plan.mode != "bundled" and (forecasters["spf"] or not (PANELS or HAS_BANK)):
    PANELS["spf"] = SPF_MEANS
if HAS_BANK:
    PANELS[BANK_PANEL.replace("/", ".")] = [BANK_PANEL]
COUNTRIES = {
    name: forecasters["countries"].get(keys[0], entry(keys[0]).country)
    for name, keys in PANELS.items()
}


def outturns(country):
    """A panel is set only against its own country's data."""
    if is_american(country):
        return ["rtdsm/routputMvQd", *ACTIVITY]
    return list(filter(plan.has, ["uk/gdp"])) if country.upper() in ("GB", "GBR", "UK") else []


PANEL_INPUTS = {name: [*keys, *outturns(COUNTRIES[name])] for name, keys in PANELS.items()}
plan.tidy(*(key for keys in PANEL_INPUTS.values() for key in keys))
COMPARISON_INPUTS = [
    *plan.one_vintage("rtdsm/routputMvQd", "alfred/UNRATE"),
    *("fred/FEDFUNDS", "fred/PCEPI", "fred/PCEPILFE"),
    *plan.one_vintage(
        *expand("rtdsm/{name}QvQd", name=["RCONND", "RCONS", "RCOND", "rinvresid", "RG"])
    ),
    *ACTIVITY,
]
# By rule: the settings whose defaults are the paper's.
FORECASTERS_PAPER = {
    "fit_forecasters": ["sample", "benchmarks", "frozen_at"],
    "bootstrap_forecasters": ["sample", "frozen_at"],
    "compare_gdp_models": ["comparison", "frozen_at"],
    "present_forecasters": ["printed"],
}


def panel_settings(wildcards):
    is_blue_chip = PANELS[wildcards.panel] == [forecasters["blue_chip"]]
    sample = {"sample": forecasters["sample"] if is_blue_chip else None}
    return sample | pick(forecasters, "leave_out", "starts", "split_year", "benchmarks")


rule fit_forecasters:
    """One panel's revisions, their model, and the regressions on forecast errors and activity."""
    input:
        data=lambda wildcards: plan.tidy(*PANEL_INPUTS[wildcards.panel]),
    output:
        result="results/forecasters/stages/panels/{panel}.npz",
    log:
        "results/logs/fit_forecasters/{panel}.log",
    params:
        settings=panel_settings,
        seed=config["seed"],
        code=code("fit_forecasters"),
    script:
        "../workflow/scripts/fit_forecasters.py"


rule bootstrap_forecasters:
    """One job's share of the refits of one panel."""
    input:
        analysis=rules.fit_forecasters.output.result,
    output:
        result="results/forecasters/stages/bootstrap/{panel}/{block}.npz",
    log:
        "results/logs/bootstrap_forecasters/{panel}/{block}.log",
    threads: 1
    resources:
        mem_mb=1000,
        runtime=minutes(30),
    params:
        size=forecasters["bootstrap"],
        seed=config["seed"],
        code=code("bootstrap_forecasters"),
    script:
        "../workflow/scripts/bootstrap_forecasters.py"


rule compare_gdp_models:
    """The four statistical models of GDP."""
    input:
        data=plan.tidy(*COMPARISON_INPUTS),
    output:
        result="results/forecasters/stages/comparison.npz",
    log:
        "results/logs/compare_gdp_models.log",
    params:
        settings=forecasters["comparison"],
        seed=config["seed"],
        code=code("compare_gdp_models"),
    script:
        "../workflow/scripts/compare_gdp_models.py"


rule measure_averaging:
    """Individual against consensus revisions in the SPF."""
    input:
        data=plan.tidy("spf/individual_rgdp"),
    output:
        result="results/forecasters/stages/averaging.npz",
    log:
        "results/logs/measure_averaging.log",
    params:
        leave_out=forecasters["leave_out"],
        code=code("measure_averaging"),
    script:
        "../workflow/scripts/measure_averaging.py"


rule present_forecasters:
    """Tables, figures, findings and scores."""
    input:
        panels=expand(rules.fit_forecasters.output.result, panel=PANELS),
        bootstrap=expand(
            rules.bootstrap_forecasters.output.result,
            panel=PANELS,
            block=range(forecasters["bootstrap"]["jobs"]),
        ),
        comparison=rules.compare_gdp_models.output.result,
        averaging=rules.measure_averaging.output.result,
    output:
        **section_outputs("forecasters"),
    log:
        "results/logs/present_forecasters.log",
    params:
        presentation=plan.presentation("forecasters", **FORECASTERS_PAPER),
        settings=pick(forecasters, "printed", "blue_chip", "leave_out"),
        panels=PANEL_INPUTS,
        countries=COUNTRIES,
        comparison_inputs=COMPARISON_INPUTS,
        code=code("present_forecasters"),
    script:
        "../workflow/scripts/present_forecasters.py"
