"""Real data that come with the package."""

from firstprint.errors import DataError
from firstprint.files import example_file
from firstprint.vintages import Archive
from firstprint.vintages.storage import read_series


def example(name: str = "uk") -> Archive:
    """Bundled vintages of the United Kingdom, from the Bank of England's `forecast-evaluation`.

    Every vintage is dated by the last day of its quarter, and not by its day of release.

    Parameters
    ----------
    name
        ``"uk"`` has four quarterly series of the Office for National Statistics, in vintages from
        2003 to 2025: `gdp` (real, £ million), `cpi` (an index, seasonally adjusted),
        `unemployment` (percent) and `wages` (£ a week). ``"uk_forecasts"`` has the Bank's own
        forecasts of the level of `gdp`, with a vintage for each forecast round.

    Returns
    -------
    Archive
        The series by name.

    Examples
    --------
    >>> list(example("uk"))
    ['gdp', 'cpi', 'unemployment', 'wages']
    """
    path, series = example_file(f"example:{name}") or (None, None)
    if path is None or series:
        raise DataError(
            f"{name!r} names one series. Take it from its archive: example('uk')['gdp']."
        )
    return Archive(read_series(path, name))
