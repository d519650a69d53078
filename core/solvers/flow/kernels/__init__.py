"""The flow solver's compiled code."""
