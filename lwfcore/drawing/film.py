"""`Film` and `film` under their first address. They live in `lwfcore.player`."""

from lwfcore.player import Film, film

__all__ = ["Film", "film"]
