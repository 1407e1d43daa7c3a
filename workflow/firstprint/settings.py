"""Blocks of the config: as typed objects, once the schemas have checked them, and compared."""

import dataclasses
import inspect
from collections.abc import Callable, Iterator, Mapping
from functools import wraps
from typing import Any, ParamSpec, Self, TypeAlias, TypeVar, get_type_hints

import yaml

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


class UniqueKeyLoader(yaml.SafeLoader):
    """Refuses a repeated key, where YAML would silently keep the last."""

    verb = "set"

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        seen = set()
        for key, _ in node.value:
            if isinstance(key, yaml.ScalarNode) and key.value in seen:
                problem = f"{key.value!r} is {self.verb} twice"
                raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
            seen.add(key.value if isinstance(key, yaml.ScalarNode) else None)
        return super().construct_mapping(node, deep)


def changed_settings(ours: Any, other: Any, name: str, only_shared: bool = False) -> Iterator[str]:
    """The dotted names below `name` whose values differ."""
    if isinstance(ours, dict) and isinstance(other, dict):
        for key in ours.keys() & other.keys() if only_shared else other | ours:
            yield from changed_settings(ours.get(key), other.get(key), f"{name}.{key}", only_shared)
    elif ours != other:
        yield name


def setting(block: Any, dotted: str) -> Any:
    for key in dotted.split("."):
        block = block.get(key) if isinstance(block, dict) else None
    return block
