"""From a DataFrame to the variables that a test can use."""
