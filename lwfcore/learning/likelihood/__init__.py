"""The Gaussian likelihood of a chain graph: the data that it reads, one component's fit, and a whole fitted model."""
