"""From a model to its states, saturation curve and critical point, with no starting guesses."""
