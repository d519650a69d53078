"""What the kernels need of a problem.

It imports nothing of ours, so that a change elsewhere does not recompile them.
"""

from typing import Any

from numpy.typing import NDArray

Array = NDArray[Any]

FAR = 2**60
"""A time or limit that is never reached."""
