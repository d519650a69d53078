"""The builder's kernel."""

from paretoplan.core.builder.compiling.jit import kernel
from paretoplan.core.builder.compiling.pointers import bare
from paretoplan.core.builder.kernels.lists import begin
from paretoplan.core.builder.kernels.serial import build
from paretoplan.core.builder.kernels.tidying import tidy
from paretoplan.core.builder.layout import Workspace


@kernel
def build_schedule(arrays: Workspace, keeps_starts: bool, tidies: bool, keeps_spans: bool) -> None:
    """Needs what `begin` does. Leaves a schedule in `times`, and its duration, cost and missed dates in `status`."""
    work = bare(arrays)
    begin(work, work.model.horizon, keeps_starts)
    build(work)
    if tidies:
        tidy(work, keeps_spans)
