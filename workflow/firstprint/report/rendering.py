"""Turn exhibits into what is stored and shown: text cells, CSV, LaTeX and SVG."""

import io
import math
import textwrap
import warnings
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from firstprint.report.exhibits import Exhibit, Figure, Table
from firstprint.report.formats import cell_text, csv_text, latex
from firstprint.report.published import STANDARD_ERROR
from firstprint.report.scorecard import DIFFERS, Score
from firstprint.report.style import is_shaded

SIMULATED = "Simulated input: this illustrates the method and says nothing about the real data."
_SHADED = "US recessions, as the NBER dates them, are shaded."
_NO_DATES = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}


def caveat(exhibit: Exhibit, simulated: bool) -> str:
    return f"{SIMULATED if simulated else ''} {exhibit.warning}".strip()


def table_cells(table: Table, scores: Sequence[Score]) -> list[dict[str, Any]]:
    """Each cell as text: our value, its standard error, and what the paper prints."""
    scored = {(score.row, score.column): score for score in scores}
    values = {column: own.tolist() for column, own in table.frame.items()}
    errors = {} if table.errors is None else {c: own.to_dict() for c, own in table.errors.items()}
    rows = []
    for position, row in enumerate(table.frame.index):
        cells = []
        for column, own in values.items():
            digits = table.digits
            if isinstance(digits, Mapping):
                digits = digits.get(column, digits.get(row))
            value, error = own[position], errors.get(column, {}).get(row)
            score = scored.get((row, column))
            error_score = scored.get((row, f"{column}{STANDARD_ERROR}"))
            printed = score.published if score else ""
            if score and cell_text(value) in ("yes", "no"):
                printed = "yes" if float(printed) else "no"
            cells.append(
                {
                    "value": cell_text(value, digits),
                    "error": cell_text(error, digits),
                    "printed": printed.replace("-", "−"),
                    "printed_error": error_score.published if error_score else "",
                    "differs": bool(score and score.verdict == DIFFERS),
                    "is_text": isinstance(value, str),
                }
            )
        rows.append({"name": str(row), "cells": cells})
    return rows


def exhibit_csv(exhibit: Table | Figure, simulated: bool) -> str:
    frame = exhibit.data if isinstance(exhibit, Figure) else exhibit.frame
    if isinstance(exhibit, Table) and exhibit.errors is not None:
        frame = pd.concat([frame, exhibit.errors.add_suffix(STANDARD_ERROR)], axis=1)
    if text := caveat(exhibit, simulated):
        frame = frame.assign(caveat="simulated input" if text == SIMULATED else text)
    return csv_text(frame)


def _latex_cell(cell: dict[str, Any]) -> str:
    lines = [
        cell["value"],
        cell["error"] and f"({cell['error']})",
        cell["printed"] and f"[{cell['printed']}]",
    ]
    lines = [latex(line) for line in lines if line]
    return r"\shortstack[r]{" + r"\\ ".join(lines) + "}" if len(lines) > 1 else "".join(lines)


def table_latex(table: Table, rows: list[dict[str, Any]], simulated: bool) -> str:
    """Needs the packages booktabs and adjustbox."""
    headings = [table.frame.index.name or "", *table.frame.columns]
    printed = any(cell["printed"] for row in rows for cell in row["cells"])
    note = (
        f"{caveat(table, simulated)} "
        f"{'Printed values in brackets. ' if printed else ''}{table.note}"
    )
    return "\n".join(
        [
            r"\begin{table}[htbp]\centering",
            rf"\caption{{{latex(': '.join(filter(None, [table.label, table.title])))}}}",
            r"\begin{adjustbox}{max width=\linewidth, max totalheight=0.8\textheight}",
            rf"\begin{{tabular}}{{l{'r' * table.frame.shape[1]}}}\toprule",
            " & ".join(latex(str(heading)) for heading in headings) + r" \\ \midrule",
            *(" & ".join([latex(r["name"]), *map(_latex_cell, r["cells"])]) + r" \\" for r in rows),
            r"\bottomrule\end{tabular}\end{adjustbox}",
            rf"\par\smallskip{{\footnotesize {latex(note.strip())}\par}}",
            "\\end{table}\n",
        ]
    )


def figure_files(exhibit: Figure, simulated: bool, kinds: Sequence[str]) -> dict[str, bytes]:
    """The caveat goes into the picture, so that it travels with the file."""
    if text := caveat(exhibit, simulated):
        exhibit.figure.suptitle(textwrap.fill(text, 110), color="#9a3412", fontsize=8.5)
    files = {}
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        # Left to itself, every savefig would draw the figure twice and lay it out again.
        if layout := exhibit.figure.get_layout_engine():
            layout.execute(exhibit.figure)
            exhibit.figure.set_layout_engine(None)
        for kind in kinds:
            stream = io.BytesIO()
            exhibit.figure.savefig(stream, format=kind, dpi=150, metadata=_NO_DATES[kind])
            files[kind] = stream.getvalue()
    return files


def _known_errors(errors: pd.DataFrame | float) -> dict[str, dict[str, float]]:
    """Monte Carlo errors by row and column, without the cells whose error is unknown."""
    if not isinstance(errors, pd.DataFrame):
        return {}
    return {
        str(row): {
            str(column): float(f"{e:.3g}") for column, e in cells.items() if math.isfinite(e)
        }
        for row, cells in errors.astype(float).iterrows()
    }


def describe(
    exhibit: Table | Figure, simulated: bool, scores: Sequence[Score] = ()
) -> dict[str, Any]:
    """What the page's template needs, as JSON."""
    about: dict[str, Any] = {
        "name": exhibit.name,
        "title": exhibit.title,
        "label": exhibit.label,
        "rule": exhibit.rule,
        "inputs": list(exhibit.inputs),
        "note": exhibit.note,
        "shading": _SHADED * (isinstance(exhibit, Figure) and is_shaded(exhibit.figure)),
        "caveat": caveat(exhibit, simulated),
        "simulated": simulated,
        "kind": "figures" if isinstance(exhibit, Figure) else "tables",
    }
    if isinstance(exhibit, Table):
        about["corner"] = str(exhibit.frame.index.name or "")
        about["columns"] = [str(column) for column in exhibit.frame.columns]
        about["rows"] = table_cells(exhibit, scores)
        about["has_printed"] = bool(scores)
        about["folded"] = exhibit.folded
        if exhibit.chain_errors is not None:
            about["chain_errors"] = _known_errors(exhibit.chain_errors)
    return about
