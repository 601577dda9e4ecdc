"""Learn LWF chain graphs from data, and study how the answer depends on the order of the variables."""
