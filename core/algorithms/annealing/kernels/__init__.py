"""The annealer's compiled code. It allocates nothing, and draws all its chance from the run's own seed."""
