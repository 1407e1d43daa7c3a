"""Saved replies of the FRED API, and plain lists of records, in JSON or XML."""

import json
from dataclasses import replace
from itertools import chain
from typing import Any
from xml.etree import ElementTree

from firstprint.errors import DataError
from firstprint.vintages.reading.grid import Grid, quoted

_ONLY_DATES = "{} lists vintage dates but no values. Ask the API for series/observations."


def _records_grid(records: Any, envelope: dict[str, Any], source: str, partial: bool) -> Grid:
    if not isinstance(records, list) or not all(isinstance(record, dict) for record in records):
        raise DataError(f"{source} holds no list of observations.")
    if not records:
        raise DataError(f"{source} holds no observations: the reply is empty.")
    announced = str(envelope.get("count", ""))
    if announced.isdecimal() and int(announced[:18]) > len(records) and not partial:
        raise DataError(
            f"{source} is one page of a longer reply: it holds {len(records):,} of {announced} "
            "observations. Use `firstprint fetch`, or the option partial to read it as it is."
        )
    if str(envelope.get("output_type")) in ("3", "4"):
        raise DataError(
            f"{source} has output_type {envelope['output_type']}, which leaves out values. "
            "Ask the API for output_type 1 or 2."
        )
    fields = list(dict.fromkeys(chain.from_iterable(records)))
    cells = ([record.get(field) for field in fields] for record in records)
    rows = ([str(c) if isinstance(c, list | dict | bool) else c for c in row] for row in cells)
    return replace(Grid.from_rows(source, chain([fields], rows)), records=True)


def json_grid(text: str, source: str, partial: bool) -> Grid:
    try:
        reply = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise DataError(f"{source} is not valid JSON ({error}). Is it cut off?") from None
    if not isinstance(reply, dict):
        return _records_grid(reply, {}, source, partial)
    if "error_message" in reply:
        raise DataError(f"{source} is an error reply: {quoted(reply['error_message'])}.")
    if "vintage_dates" in reply:
        raise DataError(_ONLY_DATES.format(source))
    return _records_grid(reply.get("observations"), reply, source, partial)


def xml_grid(text: str, source: str, partial: bool) -> Grid:
    if any(mark in text[:2000].lower() for mark in ("<html", "<!doctype html")):
        raise DataError(f"{source} is a web page, not data. The download probably failed.")
    if "<!DOCTYPE" in text:  # entities could expand without bound
        raise DataError(f"{source} declares a document type, which FRED's replies never do.")
    try:
        root = ElementTree.fromstring(text)
    except (ElementTree.ParseError, ValueError) as error:
        raise DataError(f"{source} is not valid XML ({error}). Is it cut off?") from None
    if root.tag == "error":
        raise DataError(f"{source} is an error reply: {quoted(root.get('message'))}.")
    if root.tag == "vintage_dates":
        raise DataError(_ONLY_DATES.format(source))
    if root.tag != "observations":
        raise DataError(f"{source} holds {quoted(root.tag)}, not observations.")
    return _records_grid([child.attrib for child in root], root.attrib, source, partial)
