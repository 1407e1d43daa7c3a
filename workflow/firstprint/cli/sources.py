"""`firstprint sources`."""


def sources() -> None:
    """List the series that can be fetched. Needs no network."""
    from firstprint.sources.overview import overview

    print(overview())
