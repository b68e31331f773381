"""One style, the standard diagrams, and sliders."""
