"""How kernels are compiled, loaded and cached. Nothing here knows about schedules."""
