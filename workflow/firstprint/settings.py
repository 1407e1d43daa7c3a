"""Blocks of the config as typed objects. The schemas have already checked their values."""

import dataclasses
import inspect
from collections.abc import Callable, Mapping
from functools import wraps
from typing import Any, ParamSpec, Self, TypeAlias, TypeVar, get_type_hints

Span: TypeAlias = list[str]  # a first and a last period
Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def _typed(kind: Any, value: Any) -> Any:
    """A block becomes a dataclass, if `kind` is one. Keys that it lacks are for other stages."""
    if not (
        isinstance(value, Mapping) and isinstance(kind, type) and dataclasses.is_dataclass(kind)
    ):
        return value
    kinds = get_type_hints(kind)
    return kind(**{key: _typed(kinds[key], own) for key, own in value.items() if key in kinds})


class Settings:
    """Base of a frozen dataclass whose fields are named as in the config."""

    @classmethod
    def of(cls, block: Mapping[str, Any]) -> Self:
        return _typed(cls, block)


def or_block(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Let a program pass a block of the config where `function` takes settings."""
    signature, kinds = inspect.signature(function), get_type_hints(function)

    @wraps(function)
    def call(*arguments: Arguments.args, **named: Arguments.kwargs) -> Result:
        given = signature.bind(*arguments, **named).arguments
        return function(**{name: _typed(kinds[name], own) for name, own in given.items()})  # type: ignore[call-arg]

    return call
