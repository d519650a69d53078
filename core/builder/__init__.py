"""The compiled serial scheme, which turns modes and an order into a schedule. Every algorithm builds with it."""
