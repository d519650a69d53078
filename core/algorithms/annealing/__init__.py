"""`--algorithm anneal`: many short runs of simulated annealing, each for one deadline, over one archive.

A run anneals the *list*, an order of the activities from which the builder makes a schedule. It may first anneal a
*draft*: start times that are allowed to break limits and links, at a price.

Read `annealer` (the loop that hands out runs), `planner` (which run comes next), `presets` (its parameters), and then
`kernels/entry` (what one run does).
"""
