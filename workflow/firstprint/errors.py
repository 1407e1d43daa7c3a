"""The errors that a user can mend. The command line prints them without a traceback."""

from dataclasses import dataclass


class FirstprintError(ValueError):
    """Base of every error that firstprint raises on purpose.

    Its message names the cause and, where there is one, the cure.

    Examples
    --------
    >>> import firstprint as fp
    >>> try:
    ...     fp.example("mars")
    ... except fp.FirstprintError as error:
    ...     print(error)
    There is no example 'mars'. Choose from: uk_forecasts, uk.
    """


class DataError(FirstprintError):
    """A file or series is missing, unreadable, ambiguous or unfit for the task."""


class ConfigError(FirstprintError):
    """A setting is unknown or has a value that cannot be used."""


class ParameterError(FirstprintError):
    """A model has no meaning, or no solution, at these parameters."""


class DownloadError(FirstprintError):
    """A data service could not be reached, or refused a request."""


class ReadingNote(UserWarning):
    """A warning that a file allowed two readings.

    It says which was taken and how to choose the other. To refuse such files, make it an error.

    Examples
    --------
    >>> import warnings
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("error", ReadingNote)
    """


@dataclass(frozen=True)
class Failure:
    """Stands for a result that could not be had, where the other results go on without it."""

    reason: str


def printable(text: str) -> str:
    """Without control characters, which a terminal would obey."""
    return "".join(character if character.isprintable() else " " for character in text)
