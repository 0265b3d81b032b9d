# scripts/update-stubs writes this file from the bindings in src/python.
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from os import PathLike
from typing import Any, Literal, SupportsFloat, SupportsInt, overload

from numpy import complex128, float64
from numpy.typing import ArrayLike, NDArray

from ._curves import Curve
from ._fields import Field
from ._numbers import Complex, Gaussian, ParameterRange, Real

_Floats = NDArray[float64]
_Number = SupportsFloat | str

__version__: str

class Location:
    """Where a piece of input came from. Lines count from 1."""
    @property
    def file(self) -> str: ...
    @property
    def line(self) -> int: ...
    @property
    def text(self) -> str: ...

class Truncation:
    """The modes that are kept: the table [truncation] of a problem file."""
    def __init__(self, *, max: Sequence[SupportsInt] | SupportsInt = ..., radius2: SupportsInt | None = ...,
            degree: Sequence[SupportsInt] | SupportsInt = ..., harmonics: SupportsInt = ...,
            field_modes: Mapping[str, Sequence[Sequence[SupportsInt] | SupportsInt] | Sequence[SupportsInt] | SupportsInt] = ...,
            modes: Sequence[Any] | Mapping[str, Any] = ...) -> None: ...
    @property
    def max(self) -> Sequence[int]: ...
    @property
    def radius2(self) -> int | None: ...
    @property
    def degree(self) -> Sequence[int]: ...
    @property
    def harmonics(self) -> int: ...
    @property
    def field_modes(self) -> Mapping[str, Sequence[Sequence[int]]]: ...
    @property
    def modes(self) -> Sequence[Sequence[int]]: ...
    def replace(self, *, max: Sequence[SupportsInt] | SupportsInt = ..., radius2: SupportsInt | None = ...,
            degree: Sequence[SupportsInt] | SupportsInt = ..., harmonics: SupportsInt = ...,
            field_modes: Mapping[str, Sequence[Sequence[SupportsInt] | SupportsInt] | Sequence[SupportsInt] | SupportsInt] = ...,
            modes: Sequence[Any] | Mapping[str, Any] = ...) -> Truncation:
        """A copy with some members replaced."""

class Symmetry:
    """Restricts states to field(x) = sign * field(Rx + s). R is diag(flip), and s is in fractions of the periods."""
    def __init__(self, *, flip: Sequence[SupportsInt] | SupportsInt = ..., shift: Sequence[_Number] | _Number = ...,
            signs: Sequence[SupportsInt] | SupportsInt = ...) -> None: ...
    @property
    def flip(self) -> Sequence[int]: ...
    @property
    def shift(self) -> Sequence[str]: ...
    @property
    def signs(self) -> Sequence[int]: ...
    def replace(self, *, flip: Sequence[SupportsInt] | SupportsInt = ..., shift: Sequence[_Number] | _Number = ...,
            signs: Sequence[SupportsInt] | SupportsInt = ...) -> Symmetry:
        """A copy with some members replaced."""

class Walls:
    """Two walls across y, with the conditions on them: the table [walls] of a problem file."""
    def __init__(self, *, at: Sequence[_Number] | _Number = ..., lower: Sequence[_Number] | _Number = ...,
            upper: Sequence[_Number] | _Number = ..., both: Sequence[_Number] | _Number = ...) -> None: ...
    @property
    def at(self) -> Sequence[str]: ...
    @property
    def lower(self) -> Sequence[str]: ...
    @property
    def upper(self) -> Sequence[str]: ...
    @property
    def both(self) -> Sequence[str]: ...
    def replace(self, *, at: Sequence[_Number] | _Number = ..., lower: Sequence[_Number] | _Number = ...,
            upper: Sequence[_Number] | _Number = ..., both: Sequence[_Number] | _Number = ...) -> Walls:
        """A copy with some members replaced."""

class Problem:
    """A flow or a polynomial system. The keywords are the keys of a problem file, and its tables are dictionaries. A float stands
    for the decimal that it prints as."""
    def __init__(self, *, flow: Literal['model', 'periodic', 'channel', 'system', 'pde'] = ...,
            force: Sequence[_Number] | _Number = ..., viscosity: _Number | None = ..., wavenumbers: Sequence[_Number] | _Number = ...,
            lengths: Sequence[_Number] | _Number = ..., frequency: _Number | None = ..., wall_velocity: _Number | None = ...,
            flow_rate: _Number | None = ..., weight: Literal['chebyshev', 'uniform'] | None = ..., travelling: bool = ...,
            variables: Sequence[str] | str = ..., fields: Sequence[str] | str = ..., equations: Sequence[_Number] | _Number = ...,
            zero_mean: Sequence[str] | str = ..., quantities: Mapping[str, _Number] = ..., round: SupportsInt | None = ...,
            parameters: Mapping[str, _Number] = ..., truncation: Truncation | Mapping[str, Any] = ...,
            walls: Walls | Mapping[str, Any] | None = ...,
            symmetries: Sequence[Symmetry | Mapping[str, Any]] | Symmetry | Mapping[str, Any] = ...,
            locations: Mapping[str, Location] = ...,
            symmetry: Sequence[Symmetry | Mapping[str, Any]] | Symmetry | Mapping[str, Any] = ...) -> None: ...
    @property
    def flow(self) -> Literal['model', 'periodic', 'channel', 'system', 'pde']: ...
    @property
    def force(self) -> Sequence[str]: ...
    @property
    def viscosity(self) -> str | None: ...
    @property
    def wavenumbers(self) -> Sequence[str]: ...
    @property
    def lengths(self) -> Sequence[str]: ...
    @property
    def frequency(self) -> str | None: ...
    @property
    def wall_velocity(self) -> str | None: ...
    @property
    def flow_rate(self) -> str | None: ...
    @property
    def weight(self) -> Literal['chebyshev', 'uniform'] | None: ...
    @property
    def travelling(self) -> bool: ...
    @property
    def variables(self) -> Sequence[str]: ...
    @property
    def fields(self) -> Sequence[str]: ...
    @property
    def equations(self) -> Sequence[str]: ...
    @property
    def zero_mean(self) -> Sequence[str]: ...
    @property
    def quantities(self) -> Mapping[str, str]: ...
    @property
    def round(self) -> int | None: ...
    @property
    def parameters(self) -> Mapping[str, str]: ...
    @property
    def truncation(self) -> Truncation: ...
    @property
    def walls(self) -> Walls | None: ...
    @property
    def symmetries(self) -> Sequence[Symmetry]: ...
    @property
    def locations(self) -> Mapping[str, Location]: ...
    def replace(self, *, flow: Literal['model', 'periodic', 'channel', 'system', 'pde'] = ..., force: Sequence[_Number] | _Number = ...,
            viscosity: _Number | None = ..., wavenumbers: Sequence[_Number] | _Number = ..., lengths: Sequence[_Number] | _Number = ...,
            frequency: _Number | None = ..., wall_velocity: _Number | None = ..., flow_rate: _Number | None = ...,
            weight: Literal['chebyshev', 'uniform'] | None = ..., travelling: bool = ..., variables: Sequence[str] | str = ...,
            fields: Sequence[str] | str = ..., equations: Sequence[_Number] | _Number = ..., zero_mean: Sequence[str] | str = ...,
            quantities: Mapping[str, _Number] = ..., round: SupportsInt | None = ..., parameters: Mapping[str, _Number] = ...,
            truncation: Truncation | Mapping[str, Any] = ..., walls: Walls | Mapping[str, Any] | None = ...,
            symmetries: Sequence[Symmetry | Mapping[str, Any]] | Symmetry | Mapping[str, Any] = ...,
            locations: Mapping[str, Location] = ...,
            symmetry: Sequence[Symmetry | Mapping[str, Any]] | Symmetry | Mapping[str, Any] = ...) -> Problem:
        """A copy with some members replaced."""
    def set(self, name: str, value: _Number) -> None:
        """Overrides a parameter."""

def read_problem(file: str | PathLike[str]) -> Problem:
    """Reads a problem file, or an input file of msolve."""

def parse_problem(text: str | bytes, name: str | None = None) -> Problem:
    """Reads the text of a problem file. The name appears in messages."""

def unknown_names(problem: Problem | Mapping[str, Any]) -> list[str]:
    """The names of the unknowns, in the order of a state."""

class Polynomial:
    """An exact polynomial. Each key of `terms` lists the pairs of a variable's position in `names` and its exponent."""
    @property
    def names(self) -> list[str]: ...
    @property
    def terms(self) -> dict[tuple[tuple[int, int], ...], Fraction | Gaussian]: ...
    def to_string(self, names: Sequence[str] | str | None = None) -> str:
        """The polynomial as text, perhaps with other names for its variables."""
    def evaluate(self, point: Sequence[_Number | Gaussian] | _Number | Gaussian) -> Fraction | Gaussian:
        """The exact value at a point, which has a number for each variable."""
    def derivative(self, variable: SupportsInt) -> Polynomial:
        """The derivative by the variable at this position."""
    def to_sympy(self, symbols: Sequence[Any] | None = None) -> Any:
        """SymPy's Poly in the variables that occur. Symbols or strings may take the place of `names`."""

class PolynomialSystem:
    """Polynomials that are each set to zero. Their variables are the unknowns, and then the symbolic parameters."""
    @property
    def unknowns(self) -> list[str]: ...
    @property
    def parameters(self) -> list[str]: ...
    @property
    def characteristic(self) -> int: ...
    @property
    def polynomials(self) -> list[Polynomial]: ...
    def to_json(self) -> str:
        """What the program writes with --json."""
    def to_sympy(self) -> list[Any]:
        """Each polynomial as SymPy's Poly."""

class Progress:
    """A report from a long call: `done` of `total` in this `stage`, and the seconds that may remain."""
    @property
    def stage(self) -> str: ...
    @property
    def done(self) -> int: ...
    @property
    def total(self) -> int: ...
    @property
    def remaining(self) -> float | None: ...

class Coefficient:
    """The amplitude of one mode. `k` is for time, x, y and z. Components count from 1, and 0 is the pressure."""
    @property
    def k(self) -> tuple[int, ...]: ...
    @property
    def component(self) -> int: ...
    @property
    def value(self) -> Real | Any: ...

class Stability:
    """Linear stability within the truncation. The eigenvalues are floating-point values, by falling real part. If `certified`, the
    true number of unstable directions is from `unstable` to `unstable + neutral`."""
    @property
    def unstable(self) -> int: ...
    @property
    def neutral(self) -> int: ...
    @property
    def certified(self) -> bool: ...
    @property
    def eigenvalues(self) -> NDArray[complex128]: ...
    @property
    def leading_only(self) -> bool: ...
    def plot(self, ax: Any = None, **style: Any) -> Any:
        """Draws the eigenvalues."""

class WallQuantities:
    """The mean shear on the walls, and the flux along x per unit span."""
    @property
    def shear(self) -> Real | Any: ...
    @property
    def lower_shear(self) -> Real | Any: ...
    @property
    def upper_shear(self) -> Real | Any: ...
    @property
    def flow_rate(self) -> Real | Any: ...

class Solution:
    """One solution. `state` holds its unknowns as an array, and `values` holds each with its error and its digits. `residual` is
    what the untruncated equations leave over; it proves nothing."""
    @property
    def real(self) -> bool: ...
    @property
    def multiplicity(self) -> int: ...
    @property
    def values(self) -> list[Real | Any]: ...
    @property
    def coefficients(self) -> list[Coefficient]: ...
    @property
    def pressure(self) -> list[Coefficient]: ...
    @property
    def energy(self) -> Real | Any | None: ...
    @property
    def dissipation(self) -> Real | Any | None: ...
    @property
    def walls(self) -> WallQuantities | None: ...
    @property
    def stability(self) -> Stability | None: ...
    @property
    def family_dimension(self) -> int: ...
    @property
    def speed(self) -> tuple[Real | Any, ...] | None: ...
    @property
    def group(self) -> int: ...
    @property
    def error_bound(self) -> float: ...
    @property
    def resting_pressure(self) -> list[Coefficient]: ...
    @property
    def hits(self) -> int: ...
    @property
    def lacks_pressure(self) -> bool: ...
    @property
    def quantities(self) -> dict[str, Real | Any]: ...
    @property
    def residual(self) -> float | None: ...
    @property
    def time(self) -> float | None: ...
    @property
    def state(self) -> NDArray[Any]: ...
    @property
    def wall_shear(self) -> Real | Any | None: ...

class Domain:
    """What is needed to turn coefficients into a field. The wavenumbers are for time, x, y and z."""
    @property
    def flow(self) -> Literal['model', 'periodic', 'channel', 'system', 'pde']: ...
    @property
    def components(self) -> int: ...
    @property
    def wavenumbers(self) -> tuple[float, ...]: ...
    @property
    def laminar_flow(self) -> tuple[_Floats, ...] | None: ...
    @property
    def fields(self) -> list[str]: ...
    @property
    def multipliers(self) -> list[str]: ...
    @property
    def viscosity(self) -> float | None: ...
    @property
    def has_uniform_force(self) -> bool: ...
    @property
    def held_flow_rate(self) -> float | None: ...
    @property
    def walls(self) -> tuple[float, ...] | None: ...

class Count:
    """How many solutions are certified. These are lower bounds if the list is unproved."""
    @property
    def with_multiplicity(self) -> int | None: ...
    @property
    def distinct(self) -> int | None: ...
    @property
    def real(self) -> int: ...

class Bound:
    """The real solutions whose measure is at most the level."""
    @property
    def measure(self) -> Literal['dissipation', 'norm']: ...
    @property
    def level(self) -> Fraction: ...

class OpenRange:
    """Levels between which a proof failed, so that real solutions may be missing there."""
    @property
    def measure(self) -> Literal['dissipation', 'norm']: ...
    @property
    def low(self) -> float: ...
    @property
    def high(self) -> float: ...

class SearchSummary:
    """How many starts a search made, and why it ended."""
    @property
    def starts(self) -> int: ...
    @property
    def converged(self) -> int: ...
    @property
    def last_new(self) -> int: ...
    @property
    def end(self) -> Literal['starts', 'saturated', 'effort', 'limit']: ...

class Result:
    """A list of solutions: the real ones first, by rising energy. `completeness` grades the list of complex solutions, and
    `real_completeness` that of the real ones."""
    @property
    def domain(self) -> Domain: ...
    @property
    def unknowns(self) -> list[str]: ...
    @property
    def status(self) -> Literal['finite', 'none', 'families', 'infinite', 'unknown']: ...
    @property
    def completeness(self) -> Literal['unproved', 'counted', 'proved']: ...
    @property
    def dimension(self) -> int: ...
    @property
    def count(self) -> Count: ...
    @property
    def solutions(self) -> list[Solution]: ...
    @property
    def warnings(self) -> list[str]: ...
    @property
    def method(self) -> Literal['auto', 'exact', 'eigen', 'counted', 'numerical', 'real', 'search']: ...
    @property
    def digits(self) -> int: ...
    @property
    def seed(self) -> int: ...
    @property
    def paths(self) -> int: ...
    @property
    def primes(self) -> list[int]: ...
    @property
    def real_completeness(self) -> Literal['unproved', 'counted', 'proved']: ...
    @property
    def complete_within(self) -> Bound | None: ...
    @property
    def listed_within(self) -> Bound | None: ...
    @property
    def open(self) -> list[OpenRange]: ...
    @property
    def search(self) -> SearchSummary | None: ...
    def to_json(self) -> str:
        """What the program writes with --json."""
    def field(self, position: int = 0) -> Field:
        """The field of one solution."""
    def plot(self, position: int = 0, name: str | None = None, ax: Any = None, **style: Any) -> Any:
        """Draws the field of one solution. A system has no field, so its real solutions are drawn in its first two variables."""

class ExistenceProof:
    """Whether the untruncated equations are proved to have a solution within `radius` of a state. If so, `enclosures` bounds its
    quantities; if not, `reason` says why."""
    @property
    def solution(self) -> int: ...
    @property
    def proved(self) -> bool: ...
    @property
    def reason(self) -> str: ...
    @property
    def norm(self) -> str: ...
    @property
    def radius(self) -> float: ...
    @property
    def unique_within(self) -> float: ...
    @property
    def enclosures(self) -> dict[str, tuple[float, ...]]: ...
    @property
    def symmetries(self) -> list[str]: ...
    @property
    def unique_among(self) -> str: ...

class Proofs:
    """The answer of `prove`."""
    @property
    def proofs(self) -> list[ExistenceProof]: ...
    @property
    def warnings(self) -> list[str]: ...
    def to_json(self) -> str:
        """What the program writes with --json."""

class Verification:
    """What a certificate proves."""
    @property
    def real_completeness(self) -> Literal['unproved', 'counted', 'proved']: ...
    @property
    def complete_within(self) -> Bound | None: ...
    @property
    def solutions(self) -> int: ...
    @property
    def near_bound(self) -> int: ...
    @property
    def boxes(self) -> list[_Floats]: ...
    @property
    def proofs(self) -> list[ExistenceProof]: ...
    def to_json(self) -> str:
        """What the program writes with --json."""

class SteadyState:
    """A state that Newton's method reached, with its eigenvalues. Nothing in it is certified."""
    @property
    def domain(self) -> Domain: ...
    @property
    def unknowns(self) -> list[str]: ...
    @property
    def solution(self) -> Solution: ...
    @property
    def correction(self) -> float: ...
    @property
    def warnings(self) -> list[str]: ...
    def to_json(self) -> str:
        """What the program writes with --json."""
    def field(self) -> Field:
        """The field of its solution."""
    def plot(self, name: str | None = None, ax: Any = None, **style: Any) -> Any:
        """Draws its field."""

class RefinementLevel:
    """One state at one truncation."""
    @property
    def truncation(self) -> Truncation: ...
    @property
    def unknowns(self) -> int: ...
    @property
    def found(self) -> bool: ...
    @property
    def energy(self) -> float: ...
    @property
    def wall_shear(self) -> float | None: ...
    @property
    def change(self) -> float: ...
    @property
    def residual(self) -> float | None: ...

class RefinedSolution:
    """One state through growing truncations, and its fate."""
    @property
    def solutions(self) -> list[int]: ...
    @property
    def levels(self) -> list[RefinementLevel]: ...
    @property
    def fate(self) -> Literal['converged', 'unsettled', 'lost']: ...
    @property
    def merged_with(self) -> int | None: ...
    @property
    def last(self) -> Solution: ...
    @property
    def survivor(self) -> int | None: ...

class Refinement:
    """The answer of `refine`. `survivors` lists the distinct states at the last truncation."""
    @property
    def start(self) -> Result: ...
    @property
    def tolerance(self) -> float: ...
    @property
    def states(self) -> list[RefinedSolution]: ...
    @property
    def survivors(self) -> Result: ...
    @property
    def is_adaptive(self) -> bool: ...
    def to_json(self) -> str:
        """What the program writes with --json."""
    def plot(self, ax: Any = None) -> Any:
        """Draws the residual of each state against the number of unknowns."""

class TimeSeries:
    """Quantities along a trajectory. `values` has a row for each name, and `series[name]` is that row."""
    @property
    def times(self) -> _Floats: ...
    @property
    def names(self) -> list[str]: ...
    @property
    def values(self) -> _Floats: ...
    def __getitem__(self, name: str) -> NDArray[float64]:
        """The values of one quantity."""
    def plot(self, *names: str, ax: Any = None, **style: Any) -> Any:
        """Draws these quantities against time: by default the first three."""

class Simulation:
    """The answer of `simulate`. `final` holds the last state. `blow_up` is the time at which the state ran to infinity, if it
    did."""
    @property
    def series(self) -> TimeSeries: ...
    @property
    def final(self) -> Result: ...
    @property
    def snapshots(self) -> Result: ...
    @property
    def steady(self) -> Result: ...
    @property
    def blow_up(self) -> float | None: ...
    @property
    def stopped(self) -> bool: ...
    @property
    def steps(self) -> int: ...
    @property
    def tolerance(self) -> float: ...
    @property
    def warnings(self) -> list[str]: ...
    def to_json(self) -> str:
        """What the program writes with --json."""
    def plot(self, *names: str, ax: Any = None, **style: Any) -> Any:
        """Draws its series."""

class Relative:
    """How an orbit comes back to a copy of itself."""
    @property
    def time(self) -> float: ...
    @property
    def shift(self) -> _Floats: ...
    @property
    def flip(self) -> list[int]: ...
    @property
    def signs(self) -> list[int]: ...
    @property
    def order(self) -> list[int]: ...
    @property
    def multipliers(self) -> NDArray[complex128]: ...

class Orbit:
    """A periodic orbit, with Floquet's multipliers by falling modulus. `period` is None if it drifts, and so never closes."""
    @property
    def period(self) -> float | None: ...
    @property
    def relative(self) -> Relative | None: ...
    @property
    def uncertainty(self) -> float: ...
    @property
    def copies(self) -> int: ...
    @property
    def hits(self) -> int: ...
    @property
    def multipliers(self) -> NDArray[complex128]: ...
    @property
    def leading_only(self) -> bool: ...
    @property
    def unstable(self) -> int: ...
    @property
    def means(self) -> dict[str, float]: ...
    @property
    def residual(self) -> float | None: ...
    @property
    def path(self) -> TimeSeries: ...
    def plot(self, x: str | None = None, y: str | None = None, ax: Any = None, **style: Any) -> Any:
        """Draws one quantity of its path against another: by default the first two."""

class Orbits:
    """Prime orbits, one of each set of copies. The list is always unproved. `starts` has a state of each."""
    @property
    def orbits(self) -> list[Orbit]: ...
    @property
    def starts(self) -> Result: ...
    @property
    def steady(self) -> Result: ...
    @property
    def search(self) -> SearchSummary | None: ...
    @property
    def max_period(self) -> float | None: ...
    @property
    def warnings(self) -> list[str]: ...
    def to_json(self) -> str:
        """What the program writes with --json."""
    def plot(self, x: str | None = None, y: str | None = None, ax: Any = None, **style: Any) -> Any:
        """Draws every orbit."""

class CurvePoint:
    """One state of a branch. For an orbit, `measure` is the greatest value along it."""
    @property
    def parameter(self) -> float: ...
    @property
    def measure(self) -> float: ...
    @property
    def unstable(self) -> int | None: ...
    @property
    def parameter_uncertainty(self) -> float: ...
    @property
    def measure_uncertainty(self) -> float: ...
    @property
    def state(self) -> _Floats: ...
    @property
    def residual(self) -> float | None: ...
    @property
    def period(self) -> float | None: ...
    @property
    def least(self) -> float | None: ...
    @property
    def mean(self) -> float | None: ...

class Event:
    """A bifurcation. `branches` has the positions of the curves that meet in it."""
    @property
    def value(self) -> Real | Any: ...
    @property
    def kind(self) -> Literal['fold', 'pitchfork', 'transcritical', 'hopf', 'other', 'cycle_fold', 'period_doubling', 'torus']: ...
    @property
    def minimal_polynomial(self) -> Polynomial | None: ...
    @property
    def measures(self) -> _Floats: ...
    @property
    def reason(self) -> str: ...
    @property
    def uncertainty(self) -> float: ...
    @property
    def branches(self) -> list[int]: ...
    @property
    def states(self) -> Curve: ...
    @property
    def frequency(self) -> float | None: ...
    @property
    def criticality(self) -> Literal['subcritical', 'supercritical'] | None: ...
    @property
    def period(self) -> float | None: ...

class BranchLabel:
    """The kind of a curve, and how many symmetric copies it stands for."""
    @property
    def kind(self) -> Literal['steady', 'travelling', 'periodic']: ...
    @property
    def copies(self) -> int: ...

class Locus:
    """Where one kind of event happens in the plane of two parameters. `points` has a column for each."""
    @property
    def kind(self) -> Literal['fold', 'pitchfork', 'transcritical', 'hopf', 'other', 'cycle_fold', 'period_doubling', 'torus']: ...
    @property
    def points(self) -> _Floats: ...
    @property
    def polynomial(self) -> Polynomial | None: ...

class SpecialPoint:
    """A special point of a locus, with estimates of its errors."""
    @property
    def kind(self) -> Literal['cusp', 'bogdanov_takens', 'bautin', 'zero_hopf', 'double_hopf', 'extremum']: ...
    @property
    def values(self) -> tuple[float, ...]: ...
    @property
    def uncertainties(self) -> tuple[float, ...]: ...
    @property
    def loci(self) -> list[int]: ...
    @property
    def residual(self) -> float | None: ...

class Bifurcations:
    """A bifurcation diagram. `completeness` grades its list of events, and `branches` labels its curves."""
    @property
    def range(self) -> ParameterRange: ...
    @property
    def flow(self) -> Literal['model', 'periodic', 'channel', 'system', 'pde']: ...
    @property
    def completeness(self) -> Literal['unproved', 'counted', 'proved']: ...
    @property
    def events(self) -> list[Event]: ...
    @property
    def curves(self) -> list[Curve]: ...
    @property
    def warnings(self) -> list[str]: ...
    @property
    def stopped(self) -> bool: ...
    @property
    def quantity(self) -> str: ...
    @property
    def followed_unknowns(self) -> int: ...
    @property
    def unknowns(self) -> list[str]: ...
    @property
    def branches(self) -> list[BranchLabel]: ...
    @property
    def is_normalised(self) -> bool: ...
    @property
    def resized(self) -> Problem | None: ...
    @property
    def second(self) -> ParameterRange | None: ...
    @property
    def loci(self) -> list[Locus]: ...
    @property
    def special(self) -> list[SpecialPoint]: ...
    def to_json(self) -> str:
        """What the program writes with --json."""
    def plot(self, ax: Any = None) -> Any:
        """Draws the branches, dashed where they are unstable, and the events."""
    def plot_loci(self, ax: Any = None) -> Any:
        """Draws the loci in the plane of both parameters, and their special points."""

class BranchState:
    """A state from a diagram, at this `value` of its parameter. If it is an instant of an orbit, `orbits` is that orbit as a guess
    for `refine_orbits` or `follow_orbits`."""
    @property
    def value(self) -> Fraction: ...
    @property
    def result(self) -> Result: ...
    @property
    def period(self) -> float | None: ...
    @property
    def orbits(self) -> Orbits | None: ...

class SweepStep:
    """The real solutions at one value, and the curves on which each lies."""
    @property
    def value(self) -> Fraction: ...
    @property
    def result(self) -> Result: ...
    @property
    def branches(self) -> list[list[int]]: ...

class Sweep:
    """The answer of `sweep`."""
    @property
    def steps(self) -> list[SweepStep]: ...
    @property
    def diagram(self) -> Bifurcations: ...
    def to_json(self) -> str:
        """What the program writes with --json."""
    def plot(self, ax: Any = None) -> Any:
        """Draws its diagram."""

def solve(problem: Problem | Mapping[str, Any], *,
        method: Literal['auto', 'exact', 'eigen', 'counted', 'numerical', 'real', 'search'] = ...,
        algorithm: Literal['std', 'slimgb', 'buchberger', 'plain-buchberger', 'f4'] | None = ..., all: bool = ...,
        digits: SupportsInt = ..., seed: SupportsInt = ..., count_time: float | None = ...,
        checkpoint: str | PathLike[str] | None = ..., use_vectors: bool = ..., use_symmetry: bool = ...,
        max_dissipation: _Number | None = ..., max_norm: _Number | None = ..., certificate: str | PathLike[str] | None = ...,
        starts: SupportsInt | None = ..., plotted: str = ..., newton: Mapping[str, Any] = ...,
        continuation: Mapping[str, Any] = ..., time_limit: float | None = ..., memory_limit: SupportsInt | None = ...,
        jobs: SupportsInt = ..., progress: bool | Callable[[Progress], object] = True) -> Result:
    """Finds all solutions, and says how far the list is known to be complete."""

def extend(problem: Problem | Mapping[str, Any], solution: Solution, last: SupportsInt, *, time_limit: float | None = ...,
        memory_limit: SupportsInt | None = ..., jobs: SupportsInt = ...,
        progress: bool | Callable[[Progress], object] = True) -> list[Coefficient]:
    """Continues a solution of the model problem to the modes |k| <= last, exactly."""

def verify(problem: Problem | Mapping[str, Any], certificate: str | PathLike[str], *, time_limit: float | None = ...,
        memory_limit: SupportsInt | None = ..., jobs: SupportsInt = ...,
        progress: bool | Callable[[Progress], object] = True) -> Verification:
    """Checks a certificate of `solve` or `prove`. Raises InputError if it does not hold for this problem."""

def prove(problem: Problem | Mapping[str, Any], *, solutions: Sequence[SupportsInt] | SupportsInt = ...,
        method: Literal['auto', 'exact', 'eigen', 'counted', 'numerical', 'real', 'search'] = ...,
        algorithm: Literal['std', 'slimgb', 'buchberger', 'plain-buchberger', 'f4'] | None = ..., all: bool = ...,
        digits: SupportsInt = ..., seed: SupportsInt = ..., count_time: float | None = ...,
        checkpoint: str | PathLike[str] | None = ..., use_vectors: bool = ..., use_symmetry: bool = ...,
        max_dissipation: _Number | None = ..., max_norm: _Number | None = ..., certificate: str | PathLike[str] | None = ...,
        starts: SupportsInt | None = ..., plotted: str = ..., newton: Mapping[str, Any] = ...,
        continuation: Mapping[str, Any] = ..., time_limit: float | None = ..., memory_limit: SupportsInt | None = ...,
        jobs: SupportsInt = ..., progress: bool | Callable[[Progress], object] = True) -> Proofs:
    """Solves the problem, and proves that its states exist for the untruncated equations. A state that is not proved is an answer
    too."""

def prove_saved(problem: Problem | Mapping[str, Any], saved: Result, *, solutions: Sequence[SupportsInt] | SupportsInt = ...,
        method: Literal['auto', 'exact', 'eigen', 'counted', 'numerical', 'real', 'search'] = ...,
        algorithm: Literal['std', 'slimgb', 'buchberger', 'plain-buchberger', 'f4'] | None = ..., all: bool = ...,
        digits: SupportsInt = ..., seed: SupportsInt = ..., count_time: float | None = ...,
        checkpoint: str | PathLike[str] | None = ..., use_vectors: bool = ..., use_symmetry: bool = ...,
        max_dissipation: _Number | None = ..., max_norm: _Number | None = ..., certificate: str | PathLike[str] | None = ...,
        starts: SupportsInt | None = ..., plotted: str = ..., newton: Mapping[str, Any] = ...,
        continuation: Mapping[str, Any] = ..., time_limit: float | None = ..., memory_limit: SupportsInt | None = ...,
        jobs: SupportsInt = ..., progress: bool | Callable[[Progress], object] = True) -> Proofs:
    """As `prove`, for the states of a result."""

def refine(problem: Problem | Mapping[str, Any], *, unknowns: SupportsInt = ..., tolerance: SupportsFloat = ...,
        solution: SupportsInt | None = ..., solutions: Sequence[SupportsInt] | SupportsInt = ..., until: SupportsFloat | None = ...,
        most_unknowns: SupportsInt | None = ...,
        method: Literal['auto', 'exact', 'eigen', 'counted', 'numerical', 'real', 'search'] = ...,
        algorithm: Literal['std', 'slimgb', 'buchberger', 'plain-buchberger', 'f4'] | None = ..., all: bool = ...,
        digits: SupportsInt = ..., seed: SupportsInt = ..., count_time: float | None = ...,
        checkpoint: str | PathLike[str] | None = ..., use_vectors: bool = ..., use_symmetry: bool = ...,
        max_dissipation: _Number | None = ..., max_norm: _Number | None = ..., certificate: str | PathLike[str] | None = ...,
        starts: SupportsInt | None = ..., plotted: str = ..., newton: Mapping[str, Any] = ...,
        continuation: Mapping[str, Any] = ..., time_limit: float | None = ..., memory_limit: SupportsInt | None = ...,
        jobs: SupportsInt = ..., progress: bool | Callable[[Progress], object] = True) -> Refinement:
    """Solves the problem, and follows each real state through growing truncations. With `until`, they grow until each residual is
    at most that."""

def refine_saved(problem: Problem | Mapping[str, Any], saved: Result, *, unknowns: SupportsInt = ...,
        tolerance: SupportsFloat = ..., solution: SupportsInt | None = ..., solutions: Sequence[SupportsInt] | SupportsInt = ...,
        until: SupportsFloat | None = ..., most_unknowns: SupportsInt | None = ...,
        method: Literal['auto', 'exact', 'eigen', 'counted', 'numerical', 'real', 'search'] = ...,
        algorithm: Literal['std', 'slimgb', 'buchberger', 'plain-buchberger', 'f4'] | None = ..., all: bool = ...,
        digits: SupportsInt = ..., seed: SupportsInt = ..., count_time: float | None = ...,
        checkpoint: str | PathLike[str] | None = ..., use_vectors: bool = ..., use_symmetry: bool = ...,
        max_dissipation: _Number | None = ..., max_norm: _Number | None = ..., certificate: str | PathLike[str] | None = ...,
        starts: SupportsInt | None = ..., plotted: str = ..., newton: Mapping[str, Any] = ...,
        continuation: Mapping[str, Any] = ..., time_limit: float | None = ..., memory_limit: SupportsInt | None = ...,
        jobs: SupportsInt = ..., progress: bool | Callable[[Progress], object] = True) -> Refinement:
    """As `refine`, for the states of a result."""

def linear_stability(problem: Problem | Mapping[str, Any],
        guess: Solution | Mapping[str, SupportsFloat] | ArrayLike | None = None, *, newton: Mapping[str, Any] = ...,
        time_limit: float | None = ..., memory_limit: SupportsInt | None = ..., jobs: SupportsInt = ...,
        progress: bool | Callable[[Progress], object] = True) -> SteadyState:
    """Reaches one steady state by Newton's method, and gives its eigenvalues. The default guess is rest."""

def linear_stability_saved(problem: Problem | Mapping[str, Any], saved: Result, position: SupportsInt, *,
        newton: Mapping[str, Any] = ..., time_limit: float | None = ..., memory_limit: SupportsInt | None = ...,
        jobs: SupportsInt = ..., progress: bool | Callable[[Progress], object] = True) -> SteadyState:
    """As `linear_stability`, from one state of a result, at any truncation."""

def read_states(problem: Problem | Mapping[str, Any], file: str | PathLike[str], *, newton: Mapping[str, Any] = ...,
        time_limit: float | None = ..., memory_limit: SupportsInt | None = ..., jobs: SupportsInt = ...,
        progress: bool | Callable[[Progress], object] = True) -> Result:
    """Reads a result. A .ff or .csv field is a guess, from which Newton's method reaches a state."""

def simulate(problem: Problem | Mapping[str, Any], guess: Solution | Mapping[str, SupportsFloat] | ArrayLike | None = None, *,
        time: SupportsFloat = ..., tolerance: SupportsFloat = ..., perturb: SupportsFloat = ..., seed: SupportsInt = ...,
        interval: SupportsFloat | None = ..., snapshot_interval: SupportsFloat | None = ..., record: Sequence[str] | str = ...,
        lists_steady_states: bool = ..., checkpoint: str | PathLike[str] | None = ..., time_limit: float | None = ...,
        memory_limit: SupportsInt | None = ..., jobs: SupportsInt = ...,
        progress: bool | Callable[[Progress], object] = True) -> Simulation:
    """Integrates from 0 to `time`, with error control. The default start is rest."""

def simulate_saved(problem: Problem | Mapping[str, Any], saved: Result, position: SupportsInt, *, time: SupportsFloat = ...,
        tolerance: SupportsFloat = ..., perturb: SupportsFloat = ..., seed: SupportsInt = ..., interval: SupportsFloat | None = ...,
        snapshot_interval: SupportsFloat | None = ..., record: Sequence[str] | str = ..., lists_steady_states: bool = ...,
        checkpoint: str | PathLike[str] | None = ..., time_limit: float | None = ..., memory_limit: SupportsInt | None = ...,
        jobs: SupportsInt = ..., progress: bool | Callable[[Progress], object] = True) -> Simulation:
    """As `simulate`, from one state of a result, at any truncation."""

def read_instants(problem: Problem | Mapping[str, Any], file: str | PathLike[str], *, time_limit: float | None = ...,
        memory_limit: SupportsInt | None = ..., jobs: SupportsInt = ...,
        progress: bool | Callable[[Progress], object] = True) -> Result:
    """As `read_states`, but a field stays as it is."""

def find_orbits(problem: Problem | Mapping[str, Any], *, max_period: SupportsFloat = ..., starts: SupportsInt | None = ...,
        seed: SupportsInt = ..., tolerance: SupportsFloat | None = ..., until: SupportsFloat | None = ...,
        solutions: Sequence[SupportsInt] | SupportsInt = ..., time_limit: float | None = ...,
        memory_limit: SupportsInt | None = ..., jobs: SupportsInt = ...,
        progress: bool | Callable[[Progress], object] = True) -> Orbits:
    """Searches for periodic orbits up to `max_period`. The list is unproved."""

def find_orbits_saved(problem: Problem | Mapping[str, Any], saved: Result, *, max_period: SupportsFloat = ...,
        starts: SupportsInt | None = ..., seed: SupportsInt = ..., tolerance: SupportsFloat | None = ...,
        until: SupportsFloat | None = ..., solutions: Sequence[SupportsInt] | SupportsInt = ..., time_limit: float | None = ...,
        memory_limit: SupportsInt | None = ..., jobs: SupportsInt = ...,
        progress: bool | Callable[[Progress], object] = True) -> Orbits:
    """As `find_orbits`, about the states of a result."""

def refine_orbits(problem: Problem | Mapping[str, Any], saved: Orbits, *, max_period: SupportsFloat = ...,
        starts: SupportsInt | None = ..., seed: SupportsInt = ..., tolerance: SupportsFloat | None = ...,
        until: SupportsFloat | None = ..., solutions: Sequence[SupportsInt] | SupportsInt = ..., time_limit: float | None = ...,
        memory_limit: SupportsInt | None = ..., jobs: SupportsInt = ...,
        progress: bool | Callable[[Progress], object] = True) -> Orbits:
    """Solves for known orbits again, at the problem's parameters and truncation."""

def orbit_state(problem: Problem | Mapping[str, Any], orbits: Orbits, position: SupportsInt, time: SupportsFloat, *,
        time_limit: float | None = ..., memory_limit: SupportsInt | None = ..., jobs: SupportsInt = ...,
        progress: bool | Callable[[Progress], object] = True) -> Result:
    """A result with the state of one orbit at any time."""

def bifurcations(problem: Problem | Mapping[str, Any], range: tuple[str, _Number, _Number], *, switches: bool = ...,
        orbits: bool = ..., second: tuple[str, _Number, _Number] | None = ..., doublings: SupportsInt = ...,
        method: Literal['auto', 'exact', 'eigen', 'counted', 'numerical', 'real', 'search'] = ...,
        algorithm: Literal['std', 'slimgb', 'buchberger', 'plain-buchberger', 'f4'] | None = ..., all: bool = ...,
        digits: SupportsInt = ..., seed: SupportsInt = ..., count_time: float | None = ...,
        checkpoint: str | PathLike[str] | None = ..., use_vectors: bool = ..., use_symmetry: bool = ...,
        max_dissipation: _Number | None = ..., max_norm: _Number | None = ..., certificate: str | PathLike[str] | None = ...,
        starts: SupportsInt | None = ..., plotted: str = ..., newton: Mapping[str, Any] = ...,
        continuation: Mapping[str, Any] = ..., time_limit: float | None = ..., memory_limit: SupportsInt | None = ...,
        jobs: SupportsInt = ..., progress: bool | Callable[[Progress], object] = True) -> Bifurcations:
    """Finds where real states appear, merge or change stability over a range (name, low, high). `switches`, `orbits` and `second`
    ask for a whole diagram."""

def follow_branch(problem: Problem | Mapping[str, Any], range: tuple[str, _Number, _Number], saved: Result,
        position: SupportsInt, *, method: Literal['auto', 'exact', 'eigen', 'counted', 'numerical', 'real', 'search'] = ...,
        algorithm: Literal['std', 'slimgb', 'buchberger', 'plain-buchberger', 'f4'] | None = ..., all: bool = ...,
        digits: SupportsInt = ..., seed: SupportsInt = ..., count_time: float | None = ...,
        checkpoint: str | PathLike[str] | None = ..., use_vectors: bool = ..., use_symmetry: bool = ...,
        max_dissipation: _Number | None = ..., max_norm: _Number | None = ..., certificate: str | PathLike[str] | None = ...,
        starts: SupportsInt | None = ..., plotted: str = ..., newton: Mapping[str, Any] = ...,
        continuation: Mapping[str, Any] = ..., time_limit: float | None = ..., memory_limit: SupportsInt | None = ...,
        jobs: SupportsInt = ..., progress: bool | Callable[[Progress], object] = True) -> Bifurcations:
    """Follows the branch through one state of a result, at any size."""

def follow_branches(problem: Problem | Mapping[str, Any], range: tuple[str, _Number, _Number], saved: Result,
        positions: Sequence[SupportsInt] | SupportsInt, *, switches: bool = ..., orbits: bool = ...,
        second: tuple[str, _Number, _Number] | None = ..., doublings: SupportsInt = ...,
        method: Literal['auto', 'exact', 'eigen', 'counted', 'numerical', 'real', 'search'] = ...,
        algorithm: Literal['std', 'slimgb', 'buchberger', 'plain-buchberger', 'f4'] | None = ..., all: bool = ...,
        digits: SupportsInt = ..., seed: SupportsInt = ..., count_time: float | None = ...,
        checkpoint: str | PathLike[str] | None = ..., use_vectors: bool = ..., use_symmetry: bool = ...,
        max_dissipation: _Number | None = ..., max_norm: _Number | None = ..., certificate: str | PathLike[str] | None = ...,
        starts: SupportsInt | None = ..., plotted: str = ..., newton: Mapping[str, Any] = ...,
        continuation: Mapping[str, Any] = ..., time_limit: float | None = ..., memory_limit: SupportsInt | None = ...,
        jobs: SupportsInt = ..., progress: bool | Callable[[Progress], object] = True) -> Bifurcations:
    """Follows the branches through several states of a result."""

def follow_orbits(problem: Problem | Mapping[str, Any], range: tuple[str, _Number, _Number], saved: Orbits,
        positions: Sequence[SupportsInt] | SupportsInt, *, switches: bool = ..., orbits: bool = ...,
        second: tuple[str, _Number, _Number] | None = ..., doublings: SupportsInt = ...,
        method: Literal['auto', 'exact', 'eigen', 'counted', 'numerical', 'real', 'search'] = ...,
        algorithm: Literal['std', 'slimgb', 'buchberger', 'plain-buchberger', 'f4'] | None = ..., all: bool = ...,
        digits: SupportsInt = ..., seed: SupportsInt = ..., count_time: float | None = ...,
        checkpoint: str | PathLike[str] | None = ..., use_vectors: bool = ..., use_symmetry: bool = ...,
        max_dissipation: _Number | None = ..., max_norm: _Number | None = ..., certificate: str | PathLike[str] | None = ...,
        starts: SupportsInt | None = ..., plotted: str = ..., newton: Mapping[str, Any] = ...,
        continuation: Mapping[str, Any] = ..., time_limit: float | None = ..., memory_limit: SupportsInt | None = ...,
        jobs: SupportsInt = ..., progress: bool | Callable[[Progress], object] = True) -> Bifurcations:
    """Follows the branches through known orbits."""

def state_at_event(problem: Problem | Mapping[str, Any], diagram: Bifurcations, event: SupportsInt, *,
        time_limit: float | None = ..., memory_limit: SupportsInt | None = ..., jobs: SupportsInt = ...,
        progress: bool | Callable[[Progress], object] = True) -> BranchState:
    """The first state of the event at this position."""

def state_on_branch(problem: Problem | Mapping[str, Any], diagram: Bifurcations, branch: SupportsInt, value: _Number, *,
        time_limit: float | None = ..., memory_limit: SupportsInt | None = ..., jobs: SupportsInt = ...,
        progress: bool | Callable[[Progress], object] = True) -> BranchState:
    """The state of the curve at this position, at a value of the parameter."""

def sweep(problem: Problem | Mapping[str, Any], range: tuple[str, _Number, _Number], steps: SupportsInt, *,
        method: Literal['auto', 'exact', 'eigen', 'counted', 'numerical', 'real', 'search'] = ...,
        algorithm: Literal['std', 'slimgb', 'buchberger', 'plain-buchberger', 'f4'] | None = ..., all: bool = ...,
        digits: SupportsInt = ..., seed: SupportsInt = ..., count_time: float | None = ...,
        checkpoint: str | PathLike[str] | None = ..., use_vectors: bool = ..., use_symmetry: bool = ...,
        max_dissipation: _Number | None = ..., max_norm: _Number | None = ..., certificate: str | PathLike[str] | None = ...,
        starts: SupportsInt | None = ..., plotted: str = ..., newton: Mapping[str, Any] = ...,
        continuation: Mapping[str, Any] = ..., time_limit: float | None = ..., memory_limit: SupportsInt | None = ...,
        jobs: SupportsInt = ..., progress: bool | Callable[[Progress], object] = True) -> Sweep:
    """All real solutions at evenly spaced values of a range (name, low, high), with both ends."""

class Factor:
    """An irreducible factor, in the variables of the ideal."""
    @property
    def polynomial(self) -> Polynomial: ...
    @property
    def multiplicity(self) -> int: ...

class Factorisation:
    """The factors of a polynomial, up to one without the kept unknown."""
    @property
    def factors(self) -> list[Factor]: ...

class Elimination:
    """The polynomials of an ideal that have only the kept unknowns. A single one is factored too."""
    @property
    def ideal(self) -> PolynomialSystem: ...
    @property
    def factorisation(self) -> Factorisation | None: ...
    @property
    def factors(self) -> list[tuple[Polynomial, int]]: ...
    def to_json(self) -> str:
        """What the program writes with --json."""

class Solvability:
    """Whether there is a complex solution. If not, the certificate has the multipliers that combine the equations to 1."""
    @property
    def solvable(self) -> bool: ...
    @property
    def dimension(self) -> int: ...
    @property
    def degree(self) -> int: ...
    @property
    def completeness(self) -> Literal['unproved', 'counted', 'proved']: ...
    @property
    def certificate(self) -> list[Polynomial]: ...
    @property
    def contradictory_pair(self) -> tuple[int, ...] | None: ...
    @property
    def system(self) -> PolynomialSystem: ...
    def to_json(self) -> str:
        """What the program writes with --json."""

class LinearTerm:
    """Equation m has value * u_i."""
    @property
    def m(self) -> int: ...
    @property
    def i(self) -> int: ...
    @property
    def value(self) -> Fraction | Gaussian: ...

class QuadraticTerm:
    """Equation m has value * u_i * u_j."""
    @property
    def m(self) -> int: ...
    @property
    def i(self) -> int: ...
    @property
    def j(self) -> int: ...
    @property
    def value(self) -> Fraction | Gaussian: ...

class Operators:
    """The constant, linear and quadratic terms of a system, without zeros."""
    @property
    def force(self) -> list[Fraction | Gaussian]: ...
    @property
    def linear(self) -> list[LinearTerm]: ...
    @property
    def nonlinear(self) -> list[QuadraticTerm]: ...
    @property
    def system(self) -> PolynomialSystem: ...
    def to_json(self) -> str:
        """What the program writes with --json."""

class Signature:
    """The numbers of positive and of negative eigenvalues."""
    @property
    def positive(self) -> int: ...
    @property
    def negative(self) -> int: ...

class Centred:
    """A quadric as (u + zeta)'N(u + zeta) - radius."""
    @property
    def zeta(self) -> list[Fraction | Gaussian]: ...
    @property
    def radius(self) -> Fraction | Gaussian: ...

class Quadric:
    """Twice an equation, as u'Nu + 2 L.u + 2F, and the type of its real zeros."""
    @property
    def matrix(self) -> list[QuadraticTerm]: ...
    @property
    def linear(self) -> list[Fraction | Gaussian]: ...
    @property
    def constant(self) -> Fraction | Gaussian: ...
    @property
    def rank(self) -> int: ...
    @property
    def signature(self) -> Signature | None: ...
    @property
    def centred(self) -> Centred | None: ...
    @property
    def type(self) -> str: ...

class Quadrics:
    """A quadric for each equation of the system."""
    @property
    def quadrics(self) -> list[Quadric]: ...
    @property
    def system(self) -> PolynomialSystem: ...
    def to_json(self) -> str:
        """What the program writes with --json."""

class Conic:
    """The coefficients of X^2, XY, Y^2, X, Y and 1, and the type of the curve."""
    @property
    def coefficients(self) -> tuple[Real | Any, ...]: ...
    @property
    def type(self) -> str: ...

class PlaneSection:
    """Each equation in the plane of two unknowns, with the others held at a solution."""
    @property
    def unknowns(self) -> tuple[str, ...]: ...
    @property
    def solution(self) -> tuple[Real | Any, ...]: ...
    @property
    def equations(self) -> list[str]: ...
    @property
    def conics(self) -> list[Conic]: ...
    def to_json(self) -> str:
        """What the program writes with --json."""

def equations(problem: Problem | Mapping[str, Any], *, symbolic: Sequence[str] | str = ..., time_limit: float | None = ...,
        memory_limit: SupportsInt | None = ..., jobs: SupportsInt = ...,
        progress: bool | Callable[[Progress], object] = True) -> PolynomialSystem:
    """The Galerkin equations, exactly. The parameters in `symbolic` keep their names."""

def write_equations(system: PolynomialSystem,
        format: Literal['text', 'latex', 'singular', 'msolve', 'phc', 'macaulay2', 'json']) -> str:
    """The equations as text, or as the input of another program."""

def format_warnings(system: PolynomialSystem,
        format: Literal['text', 'latex', 'singular', 'msolve', 'phc', 'macaulay2', 'json']) -> list[str]:
    """What `write_equations` has to change, for a format without comments."""

def singular_script(problem: Problem | Mapping[str, Any], *, digits: SupportsInt = ..., symbolic: Sequence[str] | str = ...,
        time_limit: float | None = ..., memory_limit: SupportsInt | None = ..., jobs: SupportsInt = ...,
        progress: bool | Callable[[Progress], object] = True) -> str:
    """A script for Singular that solves the problem."""

def groebner_basis(system: PolynomialSystem, *, algorithm: Literal['std', 'slimgb', 'buchberger', 'plain-buchberger', 'f4'] = ...,
        order: Literal['grevlex', 'lex'] | int = ..., characteristic: SupportsInt = ..., time_limit: float | None = ...,
        memory_limit: SupportsInt | None = ..., jobs: SupportsInt = ...,
        progress: bool | Callable[[Progress], object] = True) -> PolynomialSystem:
    """The reduced Groebner basis. A number as the order eliminates so many unknowns."""

def eliminate(system: PolynomialSystem, keep: Sequence[str] | str, *,
        algorithm: Literal['std', 'slimgb', 'buchberger', 'plain-buchberger', 'f4'] = ...,
        order: Literal['grevlex', 'lex'] | int = ..., characteristic: SupportsInt = ..., time_limit: float | None = ...,
        memory_limit: SupportsInt | None = ..., jobs: SupportsInt = ...,
        progress: bool | Callable[[Progress], object] = True) -> Elimination:
    """Eliminates all unknowns but some."""

def solvability(system: PolynomialSystem, *, time_limit: float | None = ..., memory_limit: SupportsInt | None = ...,
        jobs: SupportsInt = ..., progress: bool | Callable[[Progress], object] = True) -> Solvability:
    """Decides whether there is a complex solution."""

def resultant(f: Polynomial, g: Polynomial, variable: str, *, time_limit: float | None = ...,
        memory_limit: SupportsInt | None = ..., jobs: SupportsInt = ...,
        progress: bool | Callable[[Progress], object] = True) -> Polynomial:
    """Sylvester's resultant of two polynomials of one system, in the variable of this name."""

def quartic_resultant(f: Polynomial, g: Polynomial, *, time_limit: float | None = ..., memory_limit: SupportsInt | None = ...,
        jobs: SupportsInt = ..., progress: bool | Callable[[Progress], object] = True) -> Polynomial:
    """The paper's R_w of two quadratic polynomials. It vanishes at every common root."""

def quartic_resultant_at(f: Polynomial, g: Polynomial,
        candidate: Sequence[_Number | Gaussian] | _Number | Gaussian) -> Fraction | Gaussian:
    """The value of R_w at a candidate. Anything but zero rules it out."""

def operators(system: PolynomialSystem) -> Operators:
    """Splits quadratic equations by degree."""

def quadrics(system: PolynomialSystem, *, time_limit: float | None = ..., memory_limit: SupportsInt | None = ...,
        jobs: SupportsInt = ..., progress: bool | Callable[[Progress], object] = True) -> Quadrics:
    """Classifies each quadratic equation."""

def plane_section(system: PolynomialSystem, solution: Solution, first: str, second: str) -> PlaneSection:
    """Cuts each equation with the plane of two unknowns through a solution."""

@overload
def to_text(answer: Result) -> str:
    """What the program prints."""
@overload
def to_text(answer: SteadyState) -> str: ...
@overload
def to_text(answer: Refinement) -> str: ...
@overload
def to_text(answer: Bifurcations) -> str: ...
@overload
def to_text(answer: Sweep) -> str: ...
@overload
def to_text(answer: Verification) -> str: ...
@overload
def to_text(answer: Proofs) -> str: ...
@overload
def to_text(answer: Simulation) -> str: ...
@overload
def to_text(answer: Orbits) -> str: ...
@overload
def to_text(answer: Elimination) -> str: ...
@overload
def to_text(answer: PlaneSection) -> str: ...
@overload
def to_text(answer: Solvability) -> str: ...
@overload
def to_text(answer: Operators) -> str: ...
@overload
def to_text(answer: Quadrics) -> str: ...
@overload
def to_text(answer: Sequence[SteadyState] | SteadyState) -> str: ...
@overload
def to_text(answer: Sequence[Coefficient] | Coefficient) -> str: ...

@overload
def to_json(answer: Result) -> str:
    """What the program writes with --json."""
@overload
def to_json(answer: SteadyState) -> str: ...
@overload
def to_json(answer: Refinement) -> str: ...
@overload
def to_json(answer: Bifurcations) -> str: ...
@overload
def to_json(answer: Sweep) -> str: ...
@overload
def to_json(answer: Verification) -> str: ...
@overload
def to_json(answer: Proofs) -> str: ...
@overload
def to_json(answer: Simulation) -> str: ...
@overload
def to_json(answer: Orbits) -> str: ...
@overload
def to_json(answer: Elimination) -> str: ...
@overload
def to_json(answer: PlaneSection) -> str: ...
@overload
def to_json(answer: Solvability) -> str: ...
@overload
def to_json(answer: Operators) -> str: ...
@overload
def to_json(answer: Quadrics) -> str: ...
@overload
def to_json(answer: Sequence[SteadyState] | SteadyState) -> str: ...
@overload
def to_json(answer: Sequence[Coefficient] | Coefficient) -> str: ...

@overload
def to_html(problem: Problem | Mapping[str, Any], answer: Result) -> str:
    """The program's report, as one page."""
@overload
def to_html(problem: Problem | Mapping[str, Any], answer: Refinement) -> str: ...
@overload
def to_html(problem: Problem | Mapping[str, Any], answer: Bifurcations) -> str: ...
@overload
def to_html(problem: Problem | Mapping[str, Any], answer: Sweep) -> str: ...
@overload
def to_html(problem: Problem | Mapping[str, Any], answer: Simulation) -> str: ...
@overload
def to_html(problem: Problem | Mapping[str, Any], answer: Orbits) -> str: ...

@overload
def to_csv(answer: Bifurcations) -> str:
    """The points of a diagram, the states of a sweep, a time series, or a field on a grid."""
@overload
def to_csv(answer: Sweep) -> str: ...
@overload
def to_csv(answer: Simulation) -> str: ...
@overload
def to_csv(answer: TimeSeries) -> str: ...
@overload
def to_csv(field: Field, *, points: Sequence[SupportsInt] | SupportsInt = ..., time: SupportsFloat = ...) -> str: ...

@overload
def to_svg(answer: Bifurcations) -> str:
    """A diagram at the width of a journal's column, or the conics of a plane."""
@overload
def to_svg(answer: PlaneSection) -> str: ...

def to_vtk(field: Field, *, points: Sequence[SupportsInt] | SupportsInt = ..., time: SupportsFloat = ...) -> str:
    """A field on a grid, as legacy VTK. The points span a period or the channel, with both ends."""

def to_npy(field: Field, *, points: Sequence[SupportsInt] | SupportsInt = ..., time: SupportsFloat = ...) -> bytes:
    """A field on a grid, as the contents of a .npy file."""

def to_channelflow(domain: Domain, solution: Solution, *, points: Sequence[SupportsInt] | SupportsInt = ...,
        time: SupportsFloat = ...) -> bytes:
    """A real state of a channel, less its laminar flow, as the contents of a .ff file."""

def channelflow_notes(domain: Domain, solution: Solution) -> list[str]:
    """Says which of Channelflow's flags go with that file."""

def read_result(file: str | PathLike[str]) -> Result:
    """Reads the program's JSON of a result, of any release. Of a refinement it gives the survivors, of a simulation the last state,
    and of orbits their starts."""

def parse_result(json: str | bytes, name: str | None = None) -> Result:
    """As `read_result`, from text."""

def read_orbits(file: str | PathLike[str]) -> Orbits | None:
    """Reads the program's JSON of orbits. Gives None if the file holds something else."""

def parse_orbits(json: str | bytes, name: str | None = None) -> Orbits | None:
    """As `read_orbits`, from text."""

def read_bifurcations(file: str | PathLike[str]) -> Bifurcations:
    """Reads the program's JSON of a diagram or a sweep: its events, curves and loci, without their polynomials."""

def parse_bifurcations(json: str | bytes, name: str | None = None) -> Bifurcations:
    """As `read_bifurcations`, from text."""

def _field_values(field: Field, quantity: str, index: SupportsInt, coordinates: ArrayLike) -> NDArray[complex128]:
    """Evaluates a field."""

def _measure_name(diagram: Bifurcations) -> str:
    """Says what the curves of a diagram measure."""

class Model:
    """The Galerkin equations in floating point, for SciPy's integrators and root finders. A state x is an array with one number for
    each name."""
    def __init__(self, problem: Problem, *, time_limit: float | None = ..., memory_limit: SupportsInt | None = ...,
            jobs: SupportsInt = ..., progress: bool | Callable[[Progress], object] = True) -> None: ...
    @property
    def names(self) -> list[str]: ...
    @property
    def has_dynamics(self) -> bool: ...
    @property
    def domain(self) -> Domain: ...
    def rates(self, x: ArrayLike, other: ArrayLike | None = None) -> _Floats:
        """The rates of change. It can be called as rates(x), rates(t, x) or rates(x, t)."""
    def jacobian(self, x: ArrayLike, other: ArrayLike | None = None) -> _Floats:
        """Entry (i, j) is the derivative of rate i by unknown j. It is called as `rates` is."""
    def jacobian_times(self, x: ArrayLike, direction: ArrayLike) -> _Floats:
        """The Jacobian at x times a direction, at any size."""
    def state_of(self, solution: Solution) -> _Floats:
        """The x of a real solution, which may come from any truncation of the same flow."""
    def instant(self, x: ArrayLike, time: SupportsFloat | None = None) -> Solution:
        """Any x as an instant of a trajectory, with its coefficients and quantities."""
