"""What `--algorithm` chooses between. Each has a `search(context)`, and a line in `plan/algorithms.py`."""
