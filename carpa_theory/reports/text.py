"""Messages on standard error."""

import sys


def note(message: str) -> None:
    """Tell the user something that is not part of the result. Only for a terminal are its lines wrapped."""
    if sys.stderr.isatty() and not message.startswith("%"):  # a LaTeX comment must stay on its line
        from carpa_theory.reports.wrapping import Text
        from carpa_theory.reports.writers.terminal import terminal_width

        room = terminal_width(sys.stderr)
        message = "\n".join(part for line in message.splitlines() for part in Text(line).lines(room, hang=2))
    print(message, file=sys.stderr)
