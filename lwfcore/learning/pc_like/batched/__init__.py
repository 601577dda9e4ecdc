"""What makes the PC-like algorithms fast. Nothing here decides anything: it asks their tests many at a time."""
