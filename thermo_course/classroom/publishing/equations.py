"""A Sphinx extension that hands MathJax each equation as Jupyter does.

Sphinx would wrap one of several lines in a ``split``, in which a ``\\tag`` is an error.
"""

from typing import Any

from docutils import nodes


def _as_written(app: Any, document: Any) -> None:
    for equation in document.findall(nodes.math_block):
        equation["nowrap"] = equation["no-wrap"] = True  # the name changed in Sphinx 8.2
        equation[:] = [nodes.Text(rf"\[{equation.astext()}\]")]


def setup(app: Any) -> None:
    app.connect("doctree-read", _as_written)
