"""How results show themselves in a notebook."""

import html


def framed(page: str) -> str:
    """A whole HTML page for a notebook's cell, in a frame that keeps their styles apart."""
    style = "width: 100%; height: 36em; border: 0; resize: vertical"
    return f'<iframe sandbox style="{style}" srcdoc="{html.escape(page)}"></iframe>'
