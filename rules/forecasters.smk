# Krane (2006): which shocks forecasters take to be permanent.

forecasters = config["forecasters"]
BLUE_CHIP = forecasters["blue_chip"]
SPF_MEANS = ["spf/mean_rgdp_level", "spf/mean_rgdp10_level"]
ACTIVITY = ["fred/CFNAIMA3"] if plan.has("fred/CFNAIMA3") else []
HAS_BANK = forecasters["bank_of_england"] and plan.has(BANK_PANEL)
# A simulated Blue Chip panel shows nothing that the Bank's does not, so it runs only on request.
WANTS_SIMULATED = "blue_chip" in plan.changes.get("forecasters", {}) or not HAS_BANK

PANEL_KEYS = set(plan.held_keys("panels"))
for country in forecasters["imf"]:
    if plan.has(entry(f"imf/{country}").key):
        PANEL_KEYS.add(entry(f"imf/{country}").key)
if BLUE_CHIP not in PANEL_KEYS or plan.is_simulated(BLUE_CHIP):
    plan.leave_out(BLUE_CHIP)

# By name: the panel's own inputs. Blue Chip's comes first.
PANELS = {}
for key in [BLUE_CHIP, *sorted(PANEL_KEYS)]:
    if key in PANEL_KEYS and (WANTS_SIMULATED or not plan.is_simulated(key)):
        PANELS[key.replace("/", ".")] = [key]
if plan.mode == "bundled":
    if forecasters["spf"]:
        plan.leave_out(SPF_MEANS[0])
elif forecasters["spf"] or not (PANELS or HAS_BANK):
    PANELS["spf"] = SPF_MEANS
if HAS_BANK:
    PANELS[BANK_PANEL.replace("/", ".")] = [BANK_PANEL]

# A panel is set only against its own country's data.
COUNTRIES = {}
PANEL_INPUTS = {}
for name, keys in PANELS.items():
    country = forecasters["countries"].get(keys[0], entry(keys[0]).country)
    outturns = []
    if is_american(country):
        outturns = ["rtdsm/routputMvQd", *ACTIVITY]
    elif country.upper() in ("GB", "GBR", "UK") and plan.has("uk/gdp"):
        outturns = ["uk/gdp"]
    COUNTRIES[name] = country
    PANEL_INPUTS[name] = [*keys, *outturns]
    plan.tidy(*PANEL_INPUTS[name])  # so that a missing one is reported before any job starts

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
    settings = pick(forecasters, "sample", "leave_out", "starts", "split_year", "benchmarks")
    if PANELS[wildcards.panel] != [BLUE_CHIP]:
        settings["sample"] = None
    return settings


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
