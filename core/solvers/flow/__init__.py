"""A solver for links, dates and costs: a minimum-cost flow, and branching over it."""
