"""Estimators on arrays: rates, survival, shapes and recovery."""
