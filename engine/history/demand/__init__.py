"""From what got through to what was asked for: a step in each file, on arrays, joined in `conclusions`."""
