"""Text on a page."""

import re


def plain(text: str) -> str:
    """Streamlit reads labels and messages as Markdown; this keeps anyone's words exactly as written."""
    escaped = re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", text)
    # Links, emoji and arrows are spotted after unescaping, so part their tokens with an invisible joiner.
    return re.sub(r"(\\[:@]|www(?=\\\.)|\\[<>-](?=\\[-=>]))", "\\1\u2060", escaped).replace("\n", "  \n")
