"""Mixtures: what they all have, and the built-in mixing rules."""
