"""The `carpa` command.

Each command is the function `command` of the module of its name. Those modules import SymPy, NumPy
and Matplotlib inside functions, so that `--help` is quick and each command loads only what it uses.
"""

import io
import signal
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Annotated

import typer

__all__ = ["main"]

COMMANDS = ("verify", "reproduce", "check", "derive", "latex", "rate", "tune", "vectors")

BAD_INPUT = 2
INTERRUPTED = 130


def _app() -> typer.Typer:
    app = typer.Typer(
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )

    @app.callback(invoke_without_command=True)
    def carpa(
        context: typer.Context,
        version: Annotated[bool, typer.Option("--version", help="Show the version and exit.")] = False,
    ) -> None:
        """Check the mathematics of two-set projection methods by machine.

        Exit status: 0 fine, 1 a finding, 2 bad input.
        """
        if version:
            from importlib import metadata

            print(metadata.version("carpa-theory"))
            raise typer.Exit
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
    if arguments is None and hasattr(signal, "SIGPIPE"):
        # Under `| head`, end as other tools do: Typer would exit with 1, which means a finding.
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    try:
        status = _app()(args=arguments, prog_name="carpa", standalone_mode=False)
    except (KeyboardInterrupt, typer.Abort):
        return INTERRUPTED
    except typer.TyperException as error:
        return _refuse(error.format_message().replace("Value error, ", ""))
    except OSError as error:
        return _refuse(f"{error.filename}: {error.strerror}" if error.filename else str(error))
    except ValueError as error:
        return _refuse(str(error))
    return status or 0
