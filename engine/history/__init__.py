"""From stays and transfers to what they say: the past, the demand behind it, and a care type."""
