"""The `carpa` command.

Each command is the function `command` of the module of its name. Those modules import SymPy, NumPy
and Matplotlib inside functions, so that `--help` is quick and each command loads only what it uses.
"""

import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

import typer

__all__ = ["main"]

COMMANDS = ("verify", "reproduce", "check", "derive", "latex", "rate", "tune", "vectors")

BAD_INPUT = 2
INTERRUPTED = 130
BROKEN_PIPE = 141


def _app() -> typer.Typer:
    app = typer.Typer(add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False)

    @app.callback(invoke_without_command=True)
    def carpa(context: typer.Context) -> None:
        """Check the mathematics of two-set projection methods by machine.

        Exit status: 0 fine, 1 a finding, 2 bad input.
        """
        if context.invoked_subcommand is None:
            print(context.get_help())

    for name in COMMANDS:
        app.command(name)(import_module(f"{__name__}.{name}").command)
    return app


def _refuse(message: str) -> int:
    print(f"carpa: {message}", file=sys.stderr)
    return BAD_INPUT


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command line and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")  # a pipe on Windows would otherwise choke on γ
    try:
        status = _app()(args=arguments, prog_name="carpa", standalone_mode=False)
        sys.stdout.flush()
    except (KeyboardInterrupt, typer.Abort):
        return INTERRUPTED
    except BrokenPipeError:
        # The reader has gone, as under `| head`; keep Python from failing again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return BROKEN_PIPE
    except typer.TyperException as error:
        return _refuse(error.format_message())
    except OSError as error:
        return _refuse(f"{error.filename}: {error.strerror}" if error.filename else str(error))
    except ValueError as error:
        return _refuse(str(error))
    return status or 0
