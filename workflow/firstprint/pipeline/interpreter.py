"""How Snakemake starts a rule's script."""

import subprocess
import threading
from functools import cache
from typing import Any

from firstprint.pipeline import warm_start

_starting = threading.Lock()


def quote_interpreter() -> None:
    """Snakemake 9 quotes a script's path in its shell command, but not the interpreter's."""
    from snakemake.script import PythonScript, ScriptBase

    def execute(script: Any, command: str, **values: Any) -> Any:
        return ScriptBase._execute_cmd(
            script, command.replace("{py_exec}", "{py_exec:q}"), **values
        )

    PythonScript._execute_cmd = execute


def fork_scripts(at_once: bool) -> None:
    """Run scripts as `warm_start` says. `at_once` starts its server before any job asks for it."""
    from snakemake.script import PythonScript

    if not warm_start.is_available():
        return
    in_new_interpreter = PythonScript.execute_script
    server = cache(lambda: warm_start.Server(warm_start.USUAL_IMPORTS * at_once))

    def execute(script: Any, path: str, edit: bool = False) -> None:
        wrappers = ("conda_env", "container_img", "env_modules", "bench_record", "shadow_dir")
        if any(getattr(script, name) for name in wrappers):
            in_new_interpreter(script, path, edit)
            return
        with _starting:
            running = server()
        if status := running.run(path):
            raise subprocess.CalledProcessError(status, path)

    PythonScript.execute_script = execute
    if at_once:
        server()
