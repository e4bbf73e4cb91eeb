"""Guards that keep users' text as text."""

from typing import Any


def spreadsheet_text(value: Any) -> Any:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    if isinstance(value, str) and (
        value.lstrip().startswith(("=", "+", "-", "@")) or value.startswith(("\t", "\r"))
    ):
        return "'" + value
    return value


def plot_text(text: Any) -> str:
    """Escape the dollar signs that matplotlib would read as mathematics."""
    return str(text).replace("$", r"\$")
