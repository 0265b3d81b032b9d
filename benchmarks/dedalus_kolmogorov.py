"""Kolmogorov flow at Re = 40 in Dedalus: MODES TIME SCHEME STEPS. Prints the seconds of the steps alone, and the last dissipation."""

import sys
import time

import dedalus.public as d3
import numpy


def main() -> None:
    modes, end, scheme, steps = int(sys.argv[1]), float(sys.argv[2]), sys.argv[3], int(sys.argv[4])
    viscosity = 1 / 40
    coordinates = d3.CartesianCoordinates("x", "y")
    layout = d3.Distributor(coordinates, dtype=numpy.float64)
    bases = [d3.RealFourier(coordinates[axis], size=modes, bounds=(0, 2 * numpy.pi), dealias=3 / 2) for axis in "xy"]
    x, y = layout.local_grids(*bases)
    # The stream function is the form with the fewest transforms.
    psi, source, gauge = layout.Field(bases=bases), layout.Field(bases=bases), layout.Field()
    psi["g"] = numpy.sin(2 * y) / 2 - numpy.sin(x) + numpy.cos(x + y) / 4
    source["g"] = -4 * numpy.cos(4 * y) + 0 * x
    vorticity = -d3.lap(psi)
    problem = d3.IVP([psi, gauge])
    problem.add_equation((d3.dt(vorticity) - viscosity * d3.lap(vorticity) + gauge, source + d3.skew(d3.grad(psi)) @ d3.grad(vorticity)))
    problem.add_equation((d3.integ(psi), 0))
    solver = problem.build_solver(getattr(d3, scheme))
    solver.step(end / steps)  # It plans the transforms and factors the matrices.
    start = time.perf_counter()
    for _ in range(steps - 1):
        solver.step(end / steps)
    seconds = time.perf_counter() - start
    print(seconds, viscosity * d3.Average(vorticity**2).evaluate()["g"].item())


if __name__ == "__main__":
    main()
