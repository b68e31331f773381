"""Which fluid a name means, and what the libraries and tables know about it."""
