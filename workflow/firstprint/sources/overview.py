"""`firstprint sources`: what can be fetched, told without the network."""

import textwrap

from firstprint.sources.catalog import AREAS, PUBLISHERS, TITLES, Publisher
from firstprint.sources.registry import ECB_SURVEY, PINNED, REGISTRY, entry


def _block(heading: str, rows: dict[str, str], *remarks: str) -> str:
    lines = [f"  {name:28} {title}" for name, title in rows.items()]
    wrapped = [
        textwrap.fill(r, 100, initial_indent="  ", subsequent_indent="    ") for r in remarks
    ]
    return "\n".join([heading, *lines, *wrapped])


def _publisher_block(folder: str, publisher: Publisher) -> str:
    several, rows = len(publisher.areas) > 1, {}
    for measure in publisher.keys:
        only = publisher.narrower.get(measure)
        where = f" ({' and '.join(only)} only)" if only else ""
        if lacking := publisher.lacking.get(measure):
            where = f" (not for {', '.join(lacking)})"
        title = (
            TITLES[measure] if several else f"{AREAS[publisher.areas[0]].name}, {TITLES[measure]}"
        )
        rows[f"{folder}/{'AREA.' if several else ''}{measure}"] = title + where
    example = (
        f"AREA, as in {folder}/{publisher.areas[0]}.gdp, is one of {' '.join(publisher.areas)}."
    )
    return _block(
        f"{publisher.name}: no key. {publisher.terms}.",
        rows,
        *([example] if several else []),
        f"Any key of the publisher works too, such as {folder}/{publisher.example}",
    )


def overview() -> str:
    def listed(service: str) -> dict[str, str]:
        return {key: about.title for key, about in REGISTRY.items() if about.service == service}

    return "\n\n".join(
        [
            *(_publisher_block(*item) for item in PUBLISHERS.items()),
            _block(
                "Forecasts gathered by the European Central Bank: no key.",
                {ECB_SURVEY: entry(ECB_SURVEY).title},
            ),
            _block(
                "Federal Reserve Bank of Philadelphia: no key. Research and educational use.",
                listed("philadelphia"),
                "Any other file of its Real-Time Data Set works too, such as rtdsm/ipmMvMd",
            ),
            _block(
                "ALFRED (vintages) and FRED (current values): need FRED_API_KEY.",
                listed("fred"),
                "Any other id works too, such as alfred/INDPRO",
            ),
            _block(
                "Pinned copies on GitHub: no key, and checked by SHA-256.",
                listed(PINNED),
                "The IMF's forecasts for any other country go by its ISO code, as in imf/DEU",
            ),
            "Download one with `firstprint fetch NAME`. Some series end early, and get a note.",
        ]
    )
