"""Help pages in a user's words: Typer's own name Python's types, as in `NAME <list[str]>`."""

import re
from typing import Any

from typer.core import TyperArgument, TyperCommand

_WIDEST_TERM = 20  # a longer one stands above its text, which then has most of the line


def _argument_name(argument: TyperArgument) -> str:
    return (argument.metavar or str(argument.name).upper()).removesuffix("...")


def _plain_term(term: str) -> str:
    return re.sub(r"<(.*)>", r"\1", re.sub(r"<int( range)?>", "N", term))


def _plain_limits(text: str) -> str:
    text = re.sub(r"(\d+)<=x<=(\d+)]$", r"\1 to \2]", text)
    return re.sub(r"x>=(\d+)]$", r"\1 or more]", text)


class Command(TyperCommand):
    def _arguments(self) -> list[TyperArgument]:
        return [each for each in self.params if isinstance(each, TyperArgument) and not each.hidden]

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        names = (_argument_name(x) if x.required else f"[{_argument_name(x)}...]" for x in self._arguments())
        return ["[OPTIONS]", *names]

    def format_options(self, ctx: Any, formatter: Any) -> None:
        options = (x.get_help_record(ctx) for x in self.get_params(ctx) if not isinstance(x, TyperArgument))
        sections = {
            "Arguments": [(_argument_name(each), each.help or "") for each in self._arguments()],
            "Options": [(_plain_term(term), _plain_limits(text)) for term, text in filter(None, options)],
        }
        for title, records in sections.items():
            if records:
                with formatter.section(title):
                    formatter.write_dl(records, col_max=_WIDEST_TERM)
