"""Are first releases biased, noisy, predictable? For any series with vintages."""

from firstprint.revisions.analysis import Analysis, analyze
from firstprint.revisions.efficiency import efficiency_by_release, news_and_noise
from firstprint.revisions.jacobs_van_norden import fit_jacobs_van_norden
from firstprint.revisions.kishor_koenig import fit_kishor_koenig
from firstprint.revisions.likely import likely_values
from firstprint.revisions.measures import days_to_release, revisions_between
from firstprint.revisions.predictability import real_time_forecasts
from firstprint.revisions.statistics import summarize
from firstprint.vintages.benchmarks import detect_benchmarks, without_benchmarks

__all__ = [
    "Analysis",
    "analyze",
    "days_to_release",
    "detect_benchmarks",
    "efficiency_by_release",
    "fit_jacobs_van_norden",
    "fit_kishor_koenig",
    "likely_values",
    "news_and_noise",
    "real_time_forecasts",
    "revisions_between",
    "summarize",
    "without_benchmarks",
]
