"""The project report, the exercise sets and their checks."""
