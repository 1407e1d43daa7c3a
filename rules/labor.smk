# Christiano and Eichenbaum (1990): hours, productivity and measurement error.

labor = config["labor"]
LABOR_INPUTS = {
    "authors": ["authors/hoarding", "alfred/OPHNFB"] if plan.has("authors/hoarding") else [],
    "federal": [
        *expand(
            "fred/{name}",
            name=["GDP", "GDPC1", "PCND", "PCESV", "PCDG", "FPI", "CBI", "GCE", "DGI", "SLINV"],
        ),
        *expand(
            "fred/{name}",
            name=["CNP16OV", "CE16OV", "PAYEMS", "AWHNONAG", "PRS85006023", "HOANBS", "OPHNFB"],
        ),
    ],
    "real_time": ["rtdsm/ROUTPUTQvQd", "rtdsm/hMvMd", "alfred/OPHNFB"],
}


rule solve_labor:
    """Rules, simulations and population moments at the printed parameters."""
    output:
        result="results/labor/stages/printed.npz",
    log:
        "results/logs/solve_labor.log",
    params:
        settings=pick(labor, "parameters", "simulation"),
        seed=config["seed"],
        code=code("solve_labor"),
    script:
        "../workflow/scripts/solve_labor.py"


rule estimate_labor:
    """GMM and tests on the authors' own data."""
    input:
        data=plan.tidy(*LABOR_INPUTS["authors"]),
    output:
        result="results/labor/stages/authors.npz",
    log:
        "results/logs/estimate_labor.log",
    params:
        settings=pick(labor, "vintage", "simulation"),
        seed=config["seed"],
        code=code("estimate_labor"),
    script:
        "../workflow/scripts/estimate_labor.py"


rule reestimate_labor:
    """GMM and tests on federal statistics, for the paper's sample and to date."""
    input:
        data=plan.tidy(*LABOR_INPUTS["federal"]),
    output:
        result="results/labor/stages/federal.npz",
    log:
        "results/logs/reestimate_labor.log",
    params:
        settings=pick(labor, "sample", "leave_out", "depreciation"),
        code=code("reestimate_labor"),
    script:
        "../workflow/scripts/reestimate_labor.py"


rule replay_labor:
    """The two labor-market moments in each vintage."""
    input:
        data=plan.tidy(*LABOR_INPUTS["real_time"]),
    output:
        result="results/labor/stages/real_time.npz",
    log:
        "results/logs/replay_labor.log",
    params:
        code=code("replay_labor"),
    script:
        "../workflow/scripts/replay_labor.py"


rule simulate_j_test:
    """One job's share of the J statistics under true models."""
    output:
        result="results/labor/stages/j_test/{block}.npz",
    log:
        "results/logs/simulate_j_test/{block}.log",
    threads: 1
    resources:
        mem_mb=1000,
        runtime=minutes(30),
    params:
        settings=pick(labor, "parameters", "j_test"),
        quarters=labor["simulation"]["quarters"],
        seed=config["seed"],
        code=code("simulate_j_test"),
    script:
        "../workflow/scripts/simulate_j_test.py"


rule simulate_labor_controls:
    """The claims' tests on data from economies in which they are false."""
    output:
        result="results/labor/stages/controls.npz",
    log:
        "results/logs/simulate_labor_controls.log",
    params:
        parameters=labor["parameters"],
        quarters=labor["simulation"]["quarters"],
        draws=labor["control_draws"],
        seed=config["seed"],
        code=code("simulate_labor_controls"),
    script:
        "../workflow/scripts/simulate_labor_controls.py"


rule present_labor:
    """Tables, figures, findings and scores."""
    input:
        printed=rules.solve_labor.output.result,
        authors=[rules.estimate_labor.output.result] if LABOR_INPUTS["authors"] else [],
        federal=rules.reestimate_labor.output.result,
        real_time=rules.replay_labor.output.result,
        controls=rules.simulate_labor_controls.output.result,
        j_test=expand(rules.simulate_j_test.output.result, block=range(labor["j_test"]["jobs"])),
    output:
        **section_outputs("labor"),
    log:
        "results/logs/present_labor.log",
    params:
        presentation=plan.presentation(
            "labor",
            solve_labor=["parameters", "simulation.quarters"],
            estimate_labor=["vintage", "simulation.quarters", "frozen_at"],
            reestimate_labor=["sample", "depreciation", "frozen_at"],
        ),
        simulation=labor["simulation"],
        inputs=LABOR_INPUTS,
        code=code("present_labor"),
    script:
        "../workflow/scripts/present_labor.py"
