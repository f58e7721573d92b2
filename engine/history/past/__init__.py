"""The files' own past: what happened, what else could have, and whether the model would have foreseen it."""
