"""Which rows are patients, and which of them belong to one stay."""
