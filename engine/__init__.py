"""What Doorstroom computes. No screens, and no sentences: see `display` for those."""

from engine.moved import keep_old_names

keep_old_names()
