"""Matplotlib draws text a glyph at a time, which is half the cost of a slider's new picture."""

from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import RendererAgg

KEPT = 500  # pieces of text, of some 30 kB each


def remembering_text(renderer: RendererAgg) -> Callable[..., None]:
    """The renderer's ``draw_text``, except that the same text over the same pixels is pasted."""
    measures: dict[object, tuple[float, float, float]] = {}
    pasted: dict[object, Any] = {}

    def draw_text(
        gc: Any,
        x: float,
        y: float,
        s: str,
        prop: Any,
        angle: float,
        ismath: Any = False,
        mtext: Any = None,
    ) -> None:
        arguments = renderer, gc, x, y, s, prop, angle, ismath, mtext
        if angle not in (0, 90) or gc.get_clip_rectangle() or gc.get_clip_path()[0]:
            return RendererAgg.draw_text(*arguments)
        if len(pasted) > KEPT:
            measures.clear()
            pasted.clear()
        # Matplotlib 3.11 added these two, and reads them from the artist.
        shaping = [getattr(mtext, name, str)() for name in ("get_fontfeatures", "get_language")]
        text = s, prop.copy(), ismath, *shaping
        if text not in measures:
            measures[text] = renderer.get_text_width_height_descent(s, prop, ismath)
        width, height, below = measures[text]
        pad = renderer.points_to_pixels(prop.get_size_in_points()) / 2
        above, below = height + abs(below), abs(below)  # the ink may lie clear of the baseline
        spans = (y - width, y), (x - above, x + below)
        if not angle:
            spans = (y - above, y + below), (x, x + width)
        rows, columns = (slice(max(int(a - pad), 0), max(int(b + pad), 0)) for a, b in spans)
        region = np.asarray(renderer.buffer_rgba())[rows, columns]
        ink = gc.get_rgb(), gc.get_alpha(), gc.get_antialiased(), gc.get_snap()
        key = text, ink, x, y, angle, region.tobytes()
        if key in pasted:
            region[...] = pasted[key]
        else:
            RendererAgg.draw_text(*arguments)
            pasted[key] = region.copy()

    return draw_text
