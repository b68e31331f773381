"""Settings for the tests and for the kernels in which nbval runs the notebooks."""

import os

os.environ["THERMO_COURSE_TEST"] = "1"  # tc.explore then draws each control at its extremes
