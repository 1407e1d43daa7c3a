# Aruoba (2004), section 2: are first releases biased, noisy, predictable?

revisions = config["revisions"]
SERIES = plan.vintage_series(revisions["series"], revisions["transform"])
SPF_INPUTS = ["spf/individual_rgdp", "rtdsm/ROUTPUTQvQd"] if plan.has("spf/individual_rgdp") else []

first, last = revisions["paper_sample"]
following = f"{int(last[:4]) + 1}Q1" if last.endswith("4") else f"{last[:5]}{int(last[5]) + 1}"
SAMPLES = {
    f"{first[:4]}–{last[:4]}": [first, last],
    f"{first[:4]} to date": [first, "2200"],
    f"{following[:4]} to date": [following, "2200"],
}


rule analyze_revisions:
    """Statistics, tests, forecasts and nowcasts of one series."""
    input:
        data=lambda wildcards: plan.tidy(SERIES[wildcards.series]["key"]),
    output:
        result="results/revisions/stages/series/{series}.pkl",
    log:
        "results/logs/analyze_revisions/{series}.log",
    params:
        series=lambda wildcards: pick(
            SERIES[wildcards.series], "transform", "benchmarks", "remove_benchmarks"
        ),
        settings=pick(revisions, "final", "leave_out", "refits"),
        samples=SAMPLES,
        recessions=config["recessions"],
        code=code("analyze_revisions"),
    script:
        "../workflow/scripts/analyze_revisions.py"


rule compare_forecasters:
    """How many SPF answers for the previous quarter just repeat the announcement."""
    input:
        data=plan.tidy(*SPF_INPUTS),
    output:
        result="results/revisions/stages/spf.pkl",
    log:
        "results/logs/compare_forecasters.log",
    params:
        code=code("compare_forecasters"),
    script:
        "../workflow/scripts/compare_forecasters.py"


rule present_revisions:
    """Tables, figures, findings and scores."""
    input:
        analyses=expand(rules.analyze_revisions.output.result, series=SERIES),
        repeats=[rules.compare_forecasters.output.result] if SPF_INPUTS else [],
    output:
        **section_outputs("revisions"),
    log:
        "results/logs/present_revisions.log",
    params:
        presentation=plan.presentation("revisions"),
        series=SERIES,
        samples=SAMPLES,
        leave_out=revisions["leave_out"],
        repeat_inputs=SPF_INPUTS,
        code=code("present_revisions"),
    script:
        "../workflow/scripts/present_revisions.py"
