"""An analysis as plain data, for `firstprint revisions --json`."""

import json
import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from firstprint.revisions import labels
from firstprint.revisions.analysis import Analysis
from firstprint.revisions.exhibits.verdicts import verdicts
from firstprint.revisions.nowcasts import GUESS
from firstprint.vintages import period_labels

FORMAT_VERSION = 1


def _plain(value: Any) -> Any:
    """JSON has no NaN, so a number that is not defined is null."""
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list):
        return list(map(_plain, value))
    value = value.item() if isinstance(value, np.generic) else value
    return None if isinstance(value, float) and not math.isfinite(value) else value


def record(analysis: Analysis) -> dict[str, Any]:
    nowcasts, nowcast = analysis.nowcasts, None
    if advice := nowcasts.advice:
        published = (
            labels.FIRST_RELEASE if advice["latest"] == advice["first"] else labels.LATEST_VALUE
        )
        nowcast = {
            "period": period_labels(nowcasts.likely.index)[-1],
            "recommended": published if advice["value"] == advice["latest"] else "model",
            **advice,
            "record": nowcasts.comparison.loc[GUESS].to_dict(),
        }
    return {
        "name": analysis.vintages.name,
        "frequency": analysis.vintages.frequency,
        "transform": analysis.transform,
        "comparison": analysis.comparison,
        "periods": len(analysis.revisions),
        "rebased": list(analysis.rebased.strftime("%Y-%m-%d")),
        "extreme_periods": list(period_labels(analysis.extreme)),
        "verdicts": analysis.verdicts.to_dict("index"),
        "statistics": {} if len(analysis.rebased) else analysis.statistics.to_dict(),
        "nowcast": nowcast,
        "summary": verdicts(analysis),
    }


def json_text(records: Mapping[str, Any], failures: Mapping[str, str], version: int) -> str:
    """One series' record, or several under `series`."""
    is_one = len(records) == 1 and not failures
    contents = next(iter(records.values())) if is_one else {"series": records, "failures": failures}
    return json.dumps(_plain({"format_version": version, **contents}), indent=1)


def as_json(analyses: Mapping[str, Analysis], failures: Mapping[str, str]) -> str:
    records = {name: record(analysis) for name, analysis in analyses.items()}
    return json_text(records, failures, FORMAT_VERSION)
