"""The one way back from the types to the readers, which build on them."""

from importlib import import_module
from types import ModuleType


def readers() -> ModuleType:
    """Imported by name, so that an edit to a reader does not count as one to every model."""
    return import_module("firstprint.vintages.reading")
