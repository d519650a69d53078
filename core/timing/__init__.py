"""Every rule of time, once: links, lags, dates, progress and the critical path."""
