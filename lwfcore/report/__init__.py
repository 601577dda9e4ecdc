"""A result in words and tables that can be handed in. The dashboard shows the same sentences as the report."""
