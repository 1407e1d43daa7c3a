"""Read, merge and check the configuration."""

import datetime as dt
import difflib
import math
import re
from pathlib import Path
from typing import Any, TypeAlias

import yaml

from firstprint.errors import ConfigError
from firstprint.files import likely_encodings, workflow_root
from firstprint.renamed import with_current_keys
from firstprint.settings import UniqueKeyLoader

Config: TypeAlias = dict[str, Any]
FORMAT_VERSION = 1
EFFORTS = ("quick", "full")
_LARGEST_FILE = 1_000_000
_MOST_SETTINGS = 100_000
_KINDS = {"object": "a block of settings", "array": "a list", "string": "text", "null": "empty"} | {
    "integer": "a whole number",
    "number": "a number, with a decimal point",
    "boolean": "true or false",
}


class _Loader(UniqueKeyLoader):
    """Reads numbers and dates as people mean them."""


def _decimal_integer(loader: yaml.SafeLoader, node: yaml.ScalarNode) -> int | str:
    return int(node.value) if re.fullmatch(r"[-+]?\d+(_\d+)*", node.value) else str(node.value)


# YAML 1.1 reads 1e-3 as text, 010 as eight and 2008:4 in base 60, and fails on 2009-02-30.
_Loader.add_implicit_resolver(
    "tag:yaml.org,2002:float", re.compile(r"[-+]?(\d+\.?\d*|\.\d+)[eE][-+]?\d+$"), "-+0123456789."
)
_Loader.add_implicit_resolver("tag:yaml.org,2002:int", re.compile(r"0\d+$"), "0")
_Loader.add_constructor("tag:yaml.org,2002:int", _decimal_integer)
_Loader.add_constructor("tag:yaml.org,2002:timestamp", lambda _, node: node.value)


class _ShippedLoader(getattr(yaml, "CSafeLoader", yaml.SafeLoader)):  # type: ignore[misc]
    yaml_implicit_resolvers = _Loader.yaml_implicit_resolvers
    yaml_constructors = _Loader.yaml_constructors


def read_yaml(path: Path) -> Config:
    if not path.is_file():
        raise ConfigError(f"{path} does not exist.")
    if path.stat().st_size > _LARGEST_FILE:
        raise ConfigError(f"{path} is over {_LARGEST_FILE:,} bytes, too large for a config file.")
    content = path.read_bytes()
    for encoding in likely_encodings(content[:400]):
        try:
            text = content.decode(encoding).replace("\u00a0", " ").rstrip("\x1a")
            settings = yaml.load(text, _Loader)
        except UnicodeError:
            continue
        except yaml.MarkedYAMLError as error:
            line = error.problem_mark.line + 1 if error.problem_mark else "?"
            hint = " Indent with spaces, not tabs." if "'\\t'" in str(error.problem) else ""
            raise ConfigError(f"{path.name}, line {line}: {error.problem}.{hint}") from None
        except (yaml.YAMLError, RecursionError, ValueError):
            break
        if not isinstance(settings, dict | None):
            raise ConfigError(f"{path.name} must hold lines such as `effort: full`.")
        return settings or {}
    raise ConfigError(f"{path.name} is not a YAML text file.")


def _plain(settings: Config) -> Config:
    """As JSON has it: text keys, and dates as text."""
    count = 0

    def convert(value: Any, depth: int) -> Any:
        nonlocal count
        count += 1
        if count > _MOST_SETTINGS or depth > 20:
            raise ConfigError("The config is too large or refers to itself. Check its aliases.")
        if isinstance(value, dict):
            return {str(key): convert(item, depth + 1) for key, item in value.items()}
        if isinstance(value, list | tuple):
            return [convert(item, depth + 1) for item in value]
        is_plain = isinstance(value, str | int | None) or (
            isinstance(value, float) and math.isfinite(value)
        )
        return value if is_plain else str(value)

    return convert(settings, 0)


def merged(base: Config, changes: Config) -> Config:
    result = dict(base)
    for key, value in changes.items():
        both_blocks = isinstance(value, dict) and isinstance(base.get(key), dict)
        result[key] = merged(base[key], value) if both_blocks else value
    return result


def _at_effort(value: Any, effort: str) -> Any:
    """Any setting may be given as `{quick: ..., full: ...}`."""
    if not isinstance(value, dict):
        return value
    if value.keys() == set(EFFORTS):
        return value[effort]
    return {key: _at_effort(item, effort) for key, item in value.items()}


def _shipped(path: Path) -> Config:
    """The project's own YAML needs none of the checks on a user's, and libyaml reads it faster."""
    return yaml.load(path.read_bytes(), _ShippedLoader)


def _schema(defaults: Config) -> Config:
    folder = workflow_root() / "workflow" / "schemas"
    schema = _shipped(folder / "config.schema.yaml")
    studies = sorted(
        path.stem for path in (workflow_root() / "config" / "published").glob("*.yaml")
    )
    schema["properties"]["studies"]["items"]["enum"] = studies
    for study in studies:
        own = folder / f"{study}.schema.yaml"
        known = {"properties": dict.fromkeys(defaults.get(study, {}), True)}
        fallback = {"type": "object", "additionalProperties": False} | known
        schema["properties"][study] = _shipped(own) if own.exists() else fallback
    return schema


def _explain(error: Any) -> str:
    path = [str(part) for part in error.absolute_path]
    if error.validator == "additionalProperties":
        known = list(error.schema.get("properties", {}))
        key = next(key for key in error.instance if key not in known)
        close = difflib.get_close_matches(key.lower(), known, n=1)
        hint = f"Did you mean {close[0]!r}?" if close else f"Known keys: {', '.join(known)}."
        return f"unknown config key {'.'.join([*path, key])!r}. {hint}"
    limit = error.validator_value
    kinds = [limit] if isinstance(limit, str) else limit
    need = {
        "type": lambda: " or ".join(_KINDS[kind] for kind in kinds),
        "enum": lambda: "one of " + ", ".join(map(str, limit)),
        "minimum": lambda: f"at least {limit}",
        "maximum": lambda: f"at most {limit}",
        "exclusiveMinimum": lambda: f"above {limit}",
        "exclusiveMaximum": lambda: f"below {limit}",
    }.get(error.validator, lambda: error.schema.get("description"))()
    if need is None:
        return f"{'.'.join(path)}: {error.message}."
    return f"{'.'.join(path)} is {error.instance!r}; it must be {need}."


def _is_date(value: object) -> bool:
    return not isinstance(value, str) or dt.date.fromisoformat(value).isoformat() == value


def defaults() -> Config:
    """config/config.yaml, unchecked, with its values for both efforts."""
    path = workflow_root() / "config" / "config.yaml"
    try:
        return _plain(_shipped(path))
    except yaml.YAMLError:  # it was edited, and the slower reader says where
        return _plain(read_yaml(path))


def configure(changes: Config | None = None, source: str | None = None) -> Config:
    """The defaults with `changes` applied, resolved for the effort, and checked."""
    import jsonschema  # on demand, since a command that only reads the defaults need not wait

    usual = defaults()
    config = merged(usual, with_current_keys(_plain(changes or {})))
    where = f"{source}: " if source else ""
    if isinstance(config["version"], int) and config["version"] > FORMAT_VERSION:
        raise ConfigError(
            f"{where}this config is for a later firstprint (version {config['version']})."
        )
    if isinstance(config["studies"], str):  # as `--config studies=labor,welfare` gives it
        config["studies"] = config["studies"].split(",")
    if config["effort"] not in EFFORTS:
        raise ConfigError(f"{where}effort is {config['effort']!r}; it must be quick or full.")
    config = _at_effort(config, config["effort"])
    formats = jsonschema.FormatChecker(())
    formats.checks("date", raises=ValueError)(_is_date)
    # JSON Schema takes 5.0 for an integer; array shapes and ranges do not.
    base = jsonschema.Draft202012Validator
    types = base.TYPE_CHECKER.redefine("integer", lambda _, value: type(value) is int)
    validator = jsonschema.validators.extend(base, type_checker=types)
    for error in validator(_schema(usual), format_checker=formats).iter_errors(config):
        raise ConfigError(where + _explain(error))
    return config


def user_settings(config_file: Path | None, flags: Config) -> Config:
    """A config file under the command's flags, checked."""
    settings = with_current_keys(_plain(read_yaml(config_file))) if config_file else {}
    configure(settings, config_file.name if config_file else None)
    settings = merged(settings, {key: value for key, value in flags.items() if value})
    configure(settings)
    return settings
