"""The exact time-cost curve of a problem without its resource limits, by variable elimination.

The method is nonserial dynamic programming (Bertelè and Brioschi), also known as bucket elimination (Dechter).
`events` turns the problem into a graph, `simplifying` and `cutting` make that small, `windows` lists each event's
times, `ordering` finds the cheapest order in which to remove the events, and `tables` removes them. `curve` drives it.
"""
