import signal

import pytest

pytest.register_assert_rewrite("tests.core.projects")

# A shell starts background jobs with Ctrl-C ignored, and our commands would inherit that. Some tests press it.
signal.signal(signal.SIGINT, signal.default_int_handler)
