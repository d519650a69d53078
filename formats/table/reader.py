"""An activity table to a project."""

from paretoplan.core.plan.errors import InputError
from paretoplan.core.plan.limits import MAX_ACTIVITIES, MAX_MODES
from paretoplan.core.plan.model import Activity, Mode, Project
from paretoplan.core.plan.notices import listed
from paretoplan.core.plan.validation import validate
from paretoplan.formats.options import ReadOptions
from paretoplan.formats.table.cells import Cells
from paretoplan.formats.table.dates import Dates
from paretoplan.formats.table.entries import Entry, entries_of
from paretoplan.formats.table.headings import Vocabulary
from paretoplan.formats.table.links import LinkReader
from paretoplan.formats.table.modes import ModeReader
from paretoplan.formats.table.names import Names
from paretoplan.formats.table.notes import set_notes_aside
from paretoplan.formats.table.opening import Purpose, open_sheet
from paretoplan.formats.table.outline import parents_of
from paretoplan.formats.table.progress import Progress
from paretoplan.formats.table.sheet import Sheet
from paretoplan.formats.table.vocabulary import ACTIVITY_FIELDS, KEY_FIELDS

ACTIVITIES = Purpose(
    Vocabulary(ACTIVITY_FIELDS),
    needs=(("duration", "finish", "to_node"), (*KEY_FIELDS, "from_node", "arrow")),
    example="id,name,predecessors,duration,cost",
    marks=frozenset({"predecessors", "successors"}),
)
_SURELY_TOO_MANY = MAX_ACTIVITIES + 1000  # some rows may be titles and totals
RESOURCE_HINT = 'A column is a resource if its header gives a limit, as in "crane (max 1)", or --limit names it.'


def read(data: bytes, name: str, options: ReadOptions) -> Project:
    sheet = open_sheet(data, name, options, ACTIVITIES)
    _refuse_too_many(sheet)
    set_notes_aside(sheet)
    entries = entries_of(sheet)
    if not entries:
        raise sheet.error(None, "the table has no activities. Fill in a row under the header.")
    cells, names = Cells(sheet, options), Names((entry.id, entry.name) for entry in entries)
    modes, dates = ModeReader(cells, options.resources), Dates(cells, options, entries)
    link_reader = LinkReader(cells, entries, names)
    links = link_reader.links()
    parents = parents_of(cells, entries, names, links, modes)
    summaries = set(parents.values())
    activities, mode_count = [], 0
    for entry in entries:
        own = () if entry.id in summaries else _modes(sheet, entry, modes, dates)
        if (mode_count := mode_count + len(own)) > MAX_MODES:
            raise sheet.error(entry.rows[0], f"the table comes to over {MAX_MODES:,} modes. Split it, or crash less.")
        if not own and cells.has_calendar(entry.rows[0]):
            cells.say("the calendar of a summary is not used. Give it to the activities under it.")
        activity = Activity(entry.id, entry.name, own, parents.get(entry.id))
        activities.append(dates.with_limits(activity, entry))
    if not links and not sheet.candidates("predecessors", "successors"):
        link_reader.refuse_unread_links()
    project = Project(
        tuple(dates.with_starts(activities, links)),
        tuple(links),
        tuple(modes.demands.resources.values()),
        currency=cells.currency(),
        calendar=options.calendar,
        start=dates.start,
        calendars=cells.calendars.named,
    )
    _check(sheet, entries, project)
    if (progressed := Progress(cells, modes, options.status_date).applied(project, entries)) is not project:
        _check(sheet, entries, project := progressed)
    if modes.without_cost and len(modes.without_cost) < len(project.scheduled):
        sheet.notice(f"an empty cost counts as 0, for {listed(modes.without_cost)}.")
    has_figures = any(sheet.values(column)[0].isdecimal() for column in sheet.unused() if not column.heading.field)
    sheet.notice_unused(RESOURCE_HINT if has_figures else "")
    return project


def _check(sheet: Sheet, entries: list[Entry], project: Project) -> None:
    try:
        validate(project)
    except InputError as error:
        row = next((entry.rows[0] for entry in entries if entry.id == error.activity), None)
        raise sheet.error(row, str(error)) from None


def _refuse_too_many(sheet: Sheet) -> None:
    """Whichever column turns out to hold the ids, there are too many: say so before the slow part."""
    keys = sheet.candidates(*KEY_FIELDS) if len(sheet.rows) > _SURELY_TOO_MANY else []
    if (count := min((len(set(sheet.values(column))) for column in keys), default=0)) > _SURELY_TOO_MANY:
        raise sheet.error(None, f"the table has {count:,} activities; the limit is {MAX_ACTIVITIES:,}. Split it.")


def _modes(sheet: Sheet, entry: Entry, reader: ModeReader, dates: Dates) -> tuple[Mode, ...]:
    has_duration = reader.has_duration(entry.rows[0])
    length = None if has_duration else dates.length(entry)
    is_forgotten = not has_duration and length is None and reader.cost(entry.rows[0])
    modes = [] if is_forgotten else reader.modes(entry, length=length)
    if not modes:
        raise sheet.error(entry.rows[0], f"{entry.label} has no duration. Give it one; 0 is a milestone.")
    return tuple(modes)
