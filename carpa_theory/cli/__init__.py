"""The `carpa` command.

Each command is the function `command` of the module of its name. Those modules import SymPy, NumPy
and Matplotlib inside functions, so that `--help` is quick and each command loads only what it uses.
"""

import atexit
import gc
import io
import signal
import sys
import traceback
from collections.abc import Sequence
from importlib import import_module
from typing import Annotated

import typer

from carpa_theory import __version__
from carpa_theory.cli.help import Command
from carpa_theory.errors import InputError
from carpa_theory.installation import require_numerics, what_hides_numerics
from carpa_theory.reports.text import note

__all__ = ["main"]

COMMANDS = ("verify", "reproduce", "check", "derive", "latex", "rate", "tune", "vectors")
_NUMERICAL = ("verify", "reproduce", "rate", "tune")

BAD_INPUT = 2
OUR_FAULT = 3
INTERRUPTED = 130


def _app() -> typer.Typer:
    app = typer.Typer(
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={
            "help_option_names": ["-h", "--help"],
            "token_normalize_func": lambda name: name.replace("_", "-"),
        },
    )

    @app.callback(invoke_without_command=True)
    def carpa(
        context: typer.Context,
        version: Annotated[bool, typer.Option("--version", help="Show the version and exit.")] = False,
    ) -> None:
        """Check the mathematics of two-set projection methods by machine.

        Exit status: 0 fine, 1 a finding, 2 bad input, 3 a fault of ours.
        """
        if version:
            print(__version__)
            raise typer.Exit
        if context.invoked_subcommand is None:
            print(context.get_help())
        if context.invoked_subcommand in _NUMERICAL:  # before an import would run a user's own numerics.py
            require_numerics()

    for name in COMMANDS:
        app.command(name, cls=Command)(import_module(f"{__name__}.{name}").command)
    return app


def _refuse(message: str) -> int:
    note(f"carpa: {message}")
    return BAD_INPUT


def _is_bad_input(error: Exception) -> bool:
    # Each package has its own InputError, and `numerics` is loaded only by the commands that need it.
    of_numerics = getattr(sys.modules.get("numerics.errors"), "InputError", InputError)
    return isinstance(error, InputError | of_numerics)


def _confess(error: Exception) -> int:
    if isinstance(error, ImportError | AttributeError) and (message := what_hides_numerics()):
        return _refuse(message)
    traceback.print_exception(error)
    note("carpa: this is a fault in carpa-theory, not in your input; please report it")
    return OUR_FAULT


def _own_the_process() -> None:
    """Settings for the command itself, which a program that calls `main` would not want changed."""
    if hasattr(signal, "SIGPIPE"):
        # Under `| head`, end as other tools do: Typer would exit with 1, which means a finding.
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    # SymPy makes many objects that live long. Searching them for cycles, as they come and again at the
    # exit, takes a fifth of a short run.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command line and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")  # a pipe on Windows would otherwise choke on γ
    if arguments is None:
        _own_the_process()
    try:
        status = _app()(args=arguments, prog_name="carpa", standalone_mode=False)
    except (KeyboardInterrupt, typer.Abort):
        return INTERRUPTED
    except typer.TyperException as error:
        return _refuse(error.format_message().replace("Value error, ", ""))
    except OSError as error:
        return _refuse(f"{error.filename}: {error.strerror}" if error.filename else str(error))
    except Exception as error:
        return _refuse(str(error)) if _is_bad_input(error) else _confess(error)
    return status or 0
