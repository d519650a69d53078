"""The builder's kernel."""

from paretoplan.core.builder.compiling.jit import kernel
from paretoplan.core.builder.compiling.pointers import bare
from paretoplan.core.builder.kernels.lists import begin
from paretoplan.core.builder.kernels.serial import build
from paretoplan.core.builder.kernels.tidying import approach, tidy
from paretoplan.core.builder.layout import AS_BUILT, KEEPING_SPANS, NEAREST, Workspace


@kernel
def build_schedule(arrays: Workspace, keeps_starts: bool, form: int) -> None:
    """Needs what `begin` does. Leaves a schedule in `times`, and its duration, cost and missed dates in `status`."""
    work = bare(arrays)
    begin(work, work.model.horizon, keeps_starts)
    build(work)
    if form == NEAREST:
        approach(work)
    elif form != AS_BUILT:
        tidy(work, form == KEEPING_SPANS)
