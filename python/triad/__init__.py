"""triad finds all the steady flows of a small Navier-Stokes model, and proves that none is missing.

>>> problem = triad.read_problem("examples/kolmogorov.toml")
>>> triad.solve(problem, method="real").solutions[0].energy

The functions are those of the C++ library, with their options as keywords. Positions count from 0.
Long calls also take `time_limit` in seconds, `memory_limit` in bytes, `jobs` and `progress`.
"""

from . import _methods
from ._core import *  # noqa: F403
from ._core import __version__ as __version__
from ._curves import Curve as Curve
from ._errors import BackendError as BackendError
from ._errors import Error as Error
from ._errors import InputError as InputError
from ._errors import LimitError as LimitError
from ._errors import Notice as Notice
from ._errors import Stopped as Stopped
from ._errors import Unsaved as Unsaved
from ._fields import Field as Field
from ._numbers import Complex as Complex
from ._numbers import Gaussian as Gaussian
from ._numbers import ParameterRange as ParameterRange
from ._numbers import Real as Real

_methods.attach()
globals().update(_methods.functions())
