"""The lessons and Practice."""
