"""OR-Tools' CP-SAT, which takes every feature of a problem. Importing any module here loads OR-Tools."""
