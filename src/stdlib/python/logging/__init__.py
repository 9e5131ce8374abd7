"""Recording what a program does, by level of importance and to a choice of places."""

from ._handlers import *  # noqa: F401, F403
from ._loggers import *  # noqa: F401, F403
from ._records import *  # noqa: F401, F403

raiseExceptions = True  # Whether a handler that fails says so.
lastResort = _StderrHandler(WARNING)  # noqa: F405

__all__ = [name for name in list(globals()) if not name.startswith("_")]
