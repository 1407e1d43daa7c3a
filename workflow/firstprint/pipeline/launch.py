"""Start Snakemake on the packaged workflow."""

import hashlib
import json
import subprocess
import sys
from pathlib import Path

from firstprint.errors import ConfigError
from firstprint.files import EXAMPLE, replacing, workflow_root
from firstprint.pipeline import snakemake_internals
from firstprint.pipeline.closing import Closing
from firstprint.pipeline.config import Config
from firstprint.pipeline.downloads import only_looks
from firstprint.renamed import keep_names
from firstprint.sources.download.key import api_key

# Arguments that ask for Snakemake's own output.
_OWN_OUTPUT = {"--verbose", "--logger", "--quiet", "-q", "--printshellcmds", "-p", "--debug"}


def _anchored(settings: Config) -> Config:
    """Paths start where the command was typed, which need not be the working folder."""
    result = dict(settings)
    for key, value in settings.items():
        if isinstance(value, dict):
            result[key] = _anchored(value)
        elif key == "file" and value.startswith(EXAMPLE):
            continue
        elif key in ("file", "snapshot") or (key == "data" and value not in ("bundled", "live")):
            result[key] = str(Path(value).expanduser().resolve())
    return result


def _require_keyless(arguments: list[str]) -> None:
    """Read the rules once without downloading, so that a missing key is reported at once."""
    command = [sys.executable, "-m", "snakemake", *arguments, "--list-rules"]
    result = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=False)
    if result.returncode:
        sys.exit(result.stderr.decode(errors="replace").strip())


def launch(
    settings: Config, workdir: Path, cores: int | None, extra: list[str], verbose: bool = False
) -> None:
    """Does not return: Snakemake ends the process with its exit status."""
    workdir, root = workdir.expanduser().resolve(), workflow_root()
    text = json.dumps(_anchored(settings))
    name = hashlib.sha256(text.encode()).hexdigest()[:12]
    config_file = workdir / ".snakemake" / "firstprint" / f"config-{name}.json"
    try:
        with replacing(config_file) as draft:
            draft.write_text(text)
    except OSError as error:
        raise ConfigError(f"Cannot write in {workdir} ({error.strerror}). Set --workdir.") from None

    arguments = [
        *("--configfile", str(config_file), "--snakefile", str(root / "Snakefile")),
        *("--workflow-profile", str(root / "profiles" / "default")),
        *("--cores", str(cores or "all"), "--directory", str(workdir)),
    ]
    if settings.get("data") == "live" and not api_key() and not only_looks():
        _require_keyless(arguments)

    if not (verbose or only_looks() or _OWN_OUTPUT.intersection(extra)):
        arguments = ["--logger", "firstprint", *arguments]
    try:
        snakemake_internals.main([*arguments, *extra])
    except SystemExit as end:
        if not end.code:
            Closing.say_once()
        raise


keep_names(__name__, user_settings="pipeline.config.user_settings")
