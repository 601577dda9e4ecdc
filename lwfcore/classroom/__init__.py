"""Teaching material: the built-in examples, lessons and exercises, and editing a scenario's graph."""
