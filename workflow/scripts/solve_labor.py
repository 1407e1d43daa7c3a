from firstprint.labor.cases import illustrations, implications, printed_parameters
from firstprint.labor.settings import PrintedCases, Simulation
from firstprint.pipeline.job import running

with running() as job:
    parameters = printed_parameters(PrintedCases.of(job.params.settings["parameters"]))
    simulation, seed = Simulation.of(job.params.settings["simulation"]), job.params.seed
    values, rounding = implications(parameters, simulation, seed, rounded=True)
    pictures = illustrations(parameters["baseline"], simulation.quarters, seed)
    job.save({"printed": values, "rounding": rounding, "illustrations": pictures})
