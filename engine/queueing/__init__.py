"""Queues: how many wait and how many beds stand empty. No money here."""
