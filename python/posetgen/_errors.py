"""The exceptions and the warning that Python has no class for."""

import warnings


class DataError(ValueError):
    """A file is malformed, damaged or unfinished, or a graph has a cycle."""


class UnsatisfiableError(ValueError):
    """No poset meets the constraints, or none was found."""


class UniformityWarning(UserWarning):
    """The posets may not have the distribution that you expect. The message says why."""


def warn(caveat: str | None) -> None:
    """Warns at the line that called the caller."""
    if caveat:
        warnings.warn(caveat, UniformityWarning, stacklevel=3)
