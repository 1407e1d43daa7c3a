"""Let Snakemake start an interpreter whose path holds a space or a quote."""

from typing import Any


def quote_interpreter() -> None:
    """Snakemake 9 quotes a script's path in its shell command, but not the interpreter's."""
    from snakemake.script import PythonScript, ScriptBase

    def execute(script: Any, command: str, **values: Any) -> Any:
        return ScriptBase._execute_cmd(
            script, command.replace("{py_exec}", "{py_exec:q}"), **values
        )

    PythonScript._execute_cmd = execute
