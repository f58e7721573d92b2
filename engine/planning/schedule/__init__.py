"""The weekly schedule: a cyclic mixed integer program over day costs, and the simple rules beside it."""
