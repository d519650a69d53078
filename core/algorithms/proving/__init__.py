"""When the solvers are asked, about what, and for how long. `auto` and `exact` share it."""
