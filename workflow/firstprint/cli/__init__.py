"""The command line. Each command imports what it needs, so that the others start fast."""

import atexit
import gc
import os
import sys
import warnings
from typing import Annotated, Any

import typer

from firstprint.cli.backtest import backtest
from firstprint.cli.explain import explain
from firstprint.cli.fetch import fetch
from firstprint.cli.latest import latest
from firstprint.cli.releases import releases
from firstprint.cli.revisions import revisions
from firstprint.cli.run import run
from firstprint.cli.sources import sources
from firstprint.cli.verify import verify
from firstprint.errors import FirstprintError, ReadingNote
from firstprint.renamed import keep_names

app = typer.Typer(
    help="What follows from acting on economic data that will later be revised.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


keep_names(
    __name__,
    **{
        name: f"cli.arguments.{name}"
        for name in ("ConfigFile", "File", "Page", "Reading", "Transform", "Workdir")
    },
)


def _show_version(is_asked: bool) -> None:
    if is_asked:
        from importlib.metadata import version

        print(f"firstprint {version('firstprint')}")
        raise typer.Exit


@app.callback()
def _options(
    _version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version and exit.")
    ] = False,
) -> None:
    pass


for command in (run, fetch, sources, releases, latest, revisions, backtest, explain, verify):
    app.command()(command)


def _show_warning(message: Warning | str, category: type[Warning], *_: Any, **__: Any) -> None:
    print(
        f"{'note' if issubclass(category, ReadingNote) else 'warning'}: {message}", file=sys.stderr
    )


def main() -> None:
    arguments, passed_on = sys.argv[1:], []
    if arguments[:1] == ["run"] and "--" in arguments:
        split = arguments.index("--")
        arguments, passed_on = arguments[:split], arguments[split + 1 :]
    warnings.showwarning = _show_warning
    gc.set_threshold(200_000, 50)  # imports make many objects and little garbage
    atexit.register(gc.freeze)  # nor is there any point in collecting it at the end
    try:
        app(arguments, prog_name="firstprint", obj=passed_on)
    except FirstprintError as error:
        sys.exit(f"error: {error}")
    except BrokenPipeError:  # as under `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        sys.exit(f"error: {error.filename or 'a file'}: {error.strerror or error}.")
