"""The codes of MS Project XML, and the order in which MS Project writes its elements."""

from datetime import date
from enum import IntEnum

from paretoplan.core.plan.model import LinkKind

FORMAT = "xml"
NAMESPACE = "http://schemas.microsoft.com/project"
FIRST_DAY, LAST_DAY = date(1984, 1, 1), date(2149, 12, 31)
OPEN_END = date(2049, 12, 31)  # the last day of older versions, which still stands for "no end"
NO_LIMIT = 100_000  # MaxUnits cannot be left open, so this many stand for it
LINK_KINDS: tuple[LinkKind, ...] = ("FF", "FS", "SF", "SS")
DAYS, ELAPSED_DAYS, PERCENT, ELAPSED_PERCENT = 7, 8, 19, 20
FIXED_UNITS, FIXED_DURATION = 0, 1
NAME_LENGTH = 512
UNASSIGNED = -65535  # the resource of a task that has none
NO_CURRENCY = "XXX"  # as ISO 4217 has it
EDITED_CONTOUR = 8
REMAINING_WORK = 1  # a type of timephased data


class Constraint(IntEnum):
    ASAP = 0
    ALAP = 1
    MSO = 2
    MFO = 3
    SNET = 4
    SNLT = 5
    FNET = 6
    FNLT = 7


DATE_LIMITS = {
    Constraint.MSO: ("earliest_start", "latest_start"),
    Constraint.MFO: ("earliest_finish", "latest_finish"),
    Constraint.SNET: ("earliest_start",),
    Constraint.FNET: ("earliest_finish",),
    Constraint.FNLT: ("latest_finish",),
    Constraint.SNLT: ("latest_start",),
}
"""The fields of an activity that each constraint sets."""

SUMMARY_LIMITS = ("earliest_start", "latest_finish")


def is_elapsed(unit_format: int) -> bool:
    return unit_format % 32 in (4, 6, 8, 10, 12, ELAPSED_PERCENT)  # 32 more marks an estimate


def is_percent(unit_format: int) -> bool:
    return unit_format % 32 in (PERCENT, ELAPSED_PERCENT)


_ORDER = {
    "Project": """SaveVersion BuildNumber UID Name GUID Title Subject Category Company Manager Author CreationDate
        Revision LastSaved ScheduleFromStart StartDate FinishDate FYStartDate CriticalSlackLimit CurrencyDigits
        CurrencySymbol CurrencyCode CurrencySymbolPosition CalendarUID BaselineCalendar DefaultStartTime
        DefaultFinishTime MinutesPerDay MinutesPerWeek DaysPerMonth DefaultTaskType DurationFormat WorkFormat
        HonorConstraints AutoAddNewResourcesAndTasks StatusDate CurrentDate NewTasksAreManual ProjectExternallyEdited
        AdminProject KeepTaskOnNearestWorkingTimeWhenMadeAutoScheduled OutlineCodes WBSMasks ExtendedAttributes
        Calendars Tasks Resources Assignments""",
    "Calendar": "UID GUID Name IsBaseCalendar IsBaselineCalendar BaseCalendarUID WeekDays Exceptions WorkWeeks",
    "Task": """UID GUID ID Name Active Manual Type IsNull CreateDate Contact WBS WBSLevel OutlineNumber OutlineLevel
        Priority StartText FinishText DurationText Start Finish Duration ManualStart ManualFinish ManualDuration
        DurationFormat FreeformDurationFormat Work Stop Resume ResumeValid EffortDriven Recurring OverAllocated
        Estimated Milestone Summary DisplayAsSummary Critical IsSubproject IsSubprojectReadOnly SubprojectName
        ExternalTask ExternalTaskProject EarlyStart EarlyFinish LateStart LateFinish StartVariance FinishVariance
        WorkVariance FreeSlack TotalSlack StartSlack FinishSlack FixedCost FixedCostAccrual PercentComplete
        PercentWorkComplete Cost OvertimeCost OvertimeWork ActualStart ActualFinish ActualDuration ActualCost
        ActualOvertimeCost ActualWork ActualOvertimeWork RegularWork RemainingDuration RemainingCost RemainingWork
        RemainingOvertimeCost RemainingOvertimeWork ACWP CV ConstraintType CalendarUID ConstraintDate Deadline
        LevelAssignments LevelingCanSplit LevelingDelay LevelingDelayFormat PreLeveledStart PreLeveledFinish Hyperlink
        HyperlinkAddress HyperlinkSubAddress IgnoreResourceCalendar Notes HideBar Rollup BCWS BCWP
        PhysicalPercentComplete EarnedValueMethod PredecessorLink ActualWorkProtected ActualOvertimeWorkProtected
        IsPublished StatusManager CommitmentStart CommitmentFinish CommitmentType ExtendedAttribute Baseline
        OutlineCode TimephasedData""",
    "Resource": """UID GUID ID Name Type IsNull Initials Phonetics NTAccount MaterialLabel Code Group WorkGroup
        EmailAddress Hyperlink HyperlinkAddress HyperlinkSubAddress MaxUnits PeakUnits OverAllocated AvailableFrom
        AvailableTo Start Finish CanLevel AccrueAt Work RegularWork OvertimeWork ActualWork RemainingWork
        ActualOvertimeWork RemainingOvertimeWork PercentWorkComplete StandardRate StandardRateFormat Cost OvertimeRate
        CostPerUse CalendarUID Notes BCWS BCWP IsGeneric IsInactive IsEnterprise BookingType CreationDate
        IsCostResource AssnOwner AssnOwnerGuid IsBudget ExtendedAttribute Baseline OutlineCode AvailabilityPeriods
        Rates TimephasedData""",
    "Assignment": """UID GUID TaskUID ResourceUID PercentWorkComplete ActualCost ActualFinish ActualOvertimeCost
        ActualOvertimeWork ActualStart ActualWork ACWP Confirmed Cost CostRateTable RateScale CostVariance CV Delay
        Finish FinishVariance Hyperlink HyperlinkAddress HyperlinkSubAddress WorkVariance HasFixedRateUnits
        FixedMaterial LevelingDelay LevelingDelayFormat LinkedFields Milestone Notes Overallocated OvertimeCost
        OvertimeWork PeakUnits RegularWork RemainingCost RemainingOvertimeCost RemainingOvertimeWork RemainingWork
        ResponsePending Start Stop Resume StartVariance Summary SV Units UpdateNeeded VAC Work WorkContour
        BCWS BCWP BookingType CreationDate ExtendedAttribute Baseline TimephasedData""",
}
RANKS = {parent: {name: rank for rank, name in enumerate(names.split())} for parent, names in _ORDER.items()}
