"""What Doorstroom computes. No screens, and no sentences: see `display` for those."""
