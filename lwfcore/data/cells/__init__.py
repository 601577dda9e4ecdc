"""From the text in a cell to its value. Nothing here decides anything about a table."""
