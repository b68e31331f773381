"""Running a class: assigning and grading. Students never import this."""
