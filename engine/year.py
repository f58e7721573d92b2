"""The engine counts in days, and people in years."""

DAYS_PER_YEAR = 365
