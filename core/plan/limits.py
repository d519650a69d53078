"""How large a project may be. Each limit is far above real use, and keeps the kernels' 64-bit sums exact."""

MAX_ACTIVITIES = 100_000
MAX_LINKS = 1_000_000
MAX_MODES_PER_ACTIVITY = 2_000
MAX_MODES = 1_000_000
MAX_RESOURCES = 10_000
MAX_OUTLINE_DEPTH = 100
MAX_CALENDARS = 10_000
MAX_CALENDAR_EXCEPTIONS = 100_000  # of one calendar
MAX_DAYS = 100_000  # one duration, lag or date limit
MAX_PERCENT_LAG = 10_000
MAX_MONEY = 10**17  # in hundredths: one amount, and the dearest modes together
MAX_AMOUNT = 10**12  # one demand or limit, and a resource's largest demands together
AMOUNT_SCALE = 10**6  # demands and limits have at most six decimals
MAX_HORIZON = 2**41  # all durations and lags end to end, in minutes or a coarser common unit
