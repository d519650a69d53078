"""Exact methods. Each answers a question about a `Problem`, and knows nothing of the run that asks."""
