"""Questions that take many runs: order dependence, stability and the simulation study."""
