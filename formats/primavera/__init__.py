"""Primavera P6's .xer files. P6's rules become data of the model, and a plan goes back into the planner's own file."""

from paretoplan.formats.primavera.reading import read
from paretoplan.formats.primavera.writing import write

__all__ = ["read", "write"]
