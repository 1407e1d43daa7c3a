"""`firstprint verify`."""

from pathlib import Path
from typing import Annotated

import typer

from firstprint.cli.arguments import Workdir


def verify(
    workdir: Workdir = Path(),
    against: Annotated[
        Path | None,
        typer.Option(help="A reference or another run; by default the one that firstprint ships."),
    ] = None,
    save: Annotated[
        Path | None, typer.Option(help="Compare nothing, and keep this run there as a reference.")
    ] = None,
    everything: Annotated[
        bool, typer.Option("--all", help="List every table that differs, and not only a few.")
    ] = False,
) -> None:
    """Compare a run with a reference, table by table.

    Exit status: 0 if they agree, 1 if results changed on the same inputs, 3 if only those results
    changed whose inputs or settings did.
    """
    from firstprint.verification.comparison import compare_runs, summary
    from firstprint.verification.record import Run, find_reference

    ours = Run.open(workdir.expanduser() / "results")
    if save:
        ours.save(save.expanduser())
        print(f"Saved {len(ours.tables)} tables in {save}.")
        return
    reference = find_reference(ours, against and against.expanduser())
    text, status = summary(ours, reference, compare_runs(ours, reference), everything)
    print(text)
    raise typer.Exit(status)
