"""Model fluids of particles, apart from any real substance."""
