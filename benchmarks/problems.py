"""Growing truncations of each flow, as problem files."""

from pathlib import Path

CASES = Path(__file__).resolve().parents[1] / "tests" / "cases"
LARGE = CASES.parents[1] / "examples" / "large"


def model(largest: int) -> str:
    return f'flow = "model"\nforce = "2 + cos(x) + sin(2*x)"\n[truncation]\nmax = {largest}\n'


def plane(radius2: int) -> str:
    return (CASES / "periodic-plane-10.toml").read_text().replace("radius2 = 5", f"radius2 = {radius2}")


def channel(degree: int) -> str:
    return (CASES / "channel-forced-uniform.toml").read_text().replace("[4, 5]", f"[{degree}, {degree + 1}]")


def box(radius2: int) -> str:
    return f'flow = "periodic"\nviscosity = "1/10"\nforce = ["sin(y)", "sin(z)", "sin(x)"]\n[truncation]\nradius2 = {radius2}\n'


def channel_3d(largest: int, degree: int) -> str:
    return ('flow = "channel"\nviscosity = "1/200"\nwall_velocity = 1\nwavenumbers = [1, 2]\n'
            f"[truncation]\nmax = [{largest}, {largest}]\ndegree = {degree}\n")


def built_in_and_typed(forces: list[str], radius2: int) -> tuple[str, str]:
    """The same flow in a periodic box."""
    velocity = list(zip("uvw", "xyz"))[:len(forces)]
    momentum = [f"dt({u}) + " + "".join(f"{v}*d{y}({u}) + " for v, y in velocity) + f"d{x}(p) = lap({u})/10 + {force}"
                for (u, x), force in zip(velocity, forces)]
    continuity = " + ".join(f"d{x}({u})" for u, x in velocity) + " = 0"
    names = [u for u, _ in velocity]
    shared = f"wavenumbers = {[1] * len(forces)}\n[truncation]\nradius2 = {radius2}\n"
    return (f'flow = "periodic"\nviscosity = "1/10"\nforce = {forces}\n{shared}',
            f'flow = "pde"\nfields = {[*names, "p"]}\nequations = {[*momentum, continuity]}\nzero_mean = {names}\n{shared}')


def typed_model(largest: int) -> str:
    return f'flow = "pde"\nfields = ["u"]\nequations = ["dx(u, 2) + u^2 = 2 + cos(x) + sin(2*x)"]\n[truncation]\nmax = [{largest}]\n'


FOR_TYPED = [
    *(("3D Navier-Stokes", built_in_and_typed(["sin(y)", "sin(z)", "sin(x)"], radius2)) for radius2 in (3, 9, 15)),
    ("2D Navier-Stokes", built_in_and_typed(["sin(y)", "sin(2*x)"], 160)),
    ("The model problem", (model(250), typed_model(250))),
]

FOR_BASES = {
    "model": [model(largest) for largest in (1, 2, 3, 4, 5)],
    "periodic": [plane(radius2) for radius2 in (2, 4, 5)],
    "channel": [channel(degree) for degree in (3, 4, 5)],
}

FOR_GENERATION = {
    "3D box": [box(radius2) for radius2 in (3, 5, 9, 15, 27)],
    "3D channel": [channel_3d(1, 5), channel_3d(1, 8), channel_3d(2, 6), channel_3d(2, 8)],
}

# The modes and degrees of Couette flow at Re = 200.
FOR_REAL_LISTS = [([1, 1], [3, 4, 3]), ([1, 1], [4, 4, 4]), ([1, 1], [4, 5, 4]), ([1, 1], [5, 5, 5]), ([1, 1], [5, 6, 5]),
                  ([1, 1], [6, 7, 6]), ([1, 2], [5, 5, 5]), ([1, 2], [5, 6, 5]), ([1, 2], [6, 6, 6]),
                  ([2, 2], [5, 6, 5]), ([1, 3], [7, 8, 7])]


def system(variables: list[str], equations: list[str]) -> str:
    return f'flow = "system"\nvariables = {variables}\nequations = {equations}\n'


def katsura(last: int) -> str:
    modes = range(-last, last + 1)
    sums = [" + ".join(f"u{abs(k)}*u{abs(m - k)}" for k in modes if m - k in modes) + f" - u{m}" for m in range(last)]
    return system([f"u{k}" for k in range(last + 1)], [*sums, " + ".join(f"u{abs(k)}" for k in modes) + " - 1"])


def eco(size: int) -> str:
    sums = [f"(x{k}" + "".join(f" + x{i}*x{i + k}" for i in range(1, size - k)) + f")*x{size} - {k}" for k in range(1, size)]
    return system([f"x{k}" for k in range(1, size + 1)], [*sums, " + ".join(f"x{k}" for k in range(1, size)) + " + 1"])


CLASSICS = {"katsura-8": katsura(8), "eco-9": eco(9)}
