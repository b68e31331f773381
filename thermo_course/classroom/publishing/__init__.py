"""The course as a static site and as slides. Students never import this."""
