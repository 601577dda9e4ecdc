"""Measurements of speed and accuracy. A regular package, so that none installed under the same name hides it."""
