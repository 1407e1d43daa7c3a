from firstprint.pipeline.job import running
from firstprint.welfare.decisions import slice_rules
from firstprint.welfare.economies import value_economies
from firstprint.welfare.model_cycles import rounding_of_moments
from firstprint.welfare.placebo import without_revisions
from firstprint.welfare.settings import Valuation
from firstprint.welfare.static import check_claims

with running() as job:
    settings, seed = Valuation.of(job.params.settings), job.params.seed
    calibration, grid = settings.calibration, settings.grid
    job.save(
        {
            "welfare": value_economies(settings, seed),
            "decisions": slice_rules(calibration, grid),
            "placebo": without_revisions(calibration, grid, job.params.quarters, seed),
            "static_claims": check_claims(),
            "cycle_rounding": rounding_of_moments(calibration, grid, job.params.quarters, seed),
        }
    )
