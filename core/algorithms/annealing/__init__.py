"""`--algorithm anneal`: many short runs of simulated annealing, each for one deadline, over one archive.

Read `annealer` (the loop that hands out runs), `planner` (which run comes next), `presets` (its parameters), and then
`kernels/entry` (what one run does).
"""
