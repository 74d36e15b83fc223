"""Uniformly random partially ordered sets, fast.

>>> import posetgen
>>> [len(poset.covers()) for poset in posetgen.Generator(30, seed=1, covers=52).take(2)]
[52, 52]
"""

from . import _native
from ._errors import DataError, UniformityWarning, UnsatisfiableError
from ._files import File
from ._files import open as open
from ._generator import Generator
from ._instances import Instance
from ._judgement import Chart, Judgement, Solution, Violation
from ._poset import Poset
from ._posets import Posets
from ._problems import Problems, instances, problems
from ._stats import Report, check, stats
from ._testing import Answer, Failure, TestReport, test_solver

__version__: str = _native.VERSION

# A star import leaves `open` out, so that it does not hide Python's own.
__all__ = [
    "Answer",
    "Chart",
    "DataError",
    "Failure",
    "File",
    "Generator",
    "Instance",
    "Judgement",
    "Poset",
    "Posets",
    "Problems",
    "Report",
    "Solution",
    "TestReport",
    "UniformityWarning",
    "UnsatisfiableError",
    "Violation",
    "check",
    "instances",
    "problems",
    "stats",
    "test_solver",
]

# Pickles and tracebacks then name the public place, which stays.
for _name in [*__all__, "open"]:
    globals()[_name].__module__ = __name__
