"""What a search is measured against: Newton's method with a capped step, from random starts.

plain_newton.py OPERATORS.json SECONDS prints, as JSON, the time at which each state was first found.
"""

import json
import multiprocessing
import os
import sys
import time
from fractions import Fraction
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # Each core gets a process.

import numpy as np
from numpy.typing import NDArray

Vector = NDArray[np.float64]
PROCESSES = 2
MOST_STEPS = 60


class Quadratic:
    """F + L x + N(x, x), from `triad operators --json`."""

    def __init__(self, file: Path) -> None:
        operators = json.loads(file.read_text())
        self.force = np.array([float(Fraction(value)) for value in operators["force"]])
        self.size = len(self.force)
        self.linear = np.zeros((self.size, self.size))
        for row, column, value in operators["linear"]:
            self.linear[row, column] = float(Fraction(value))
        terms = [(row * self.size + a, b, float(Fraction(value))) for row, i, j, value in operators["nonlinear"] for a, b in ((i, j), (j, i))]
        self.places, self.partners, self.values = (np.array(column) for column in zip(*terms))
        self.weights = self.balancing_weights()

    def balancing_weights(self) -> Vector:
        """With these, each unknown drives as strongly as it is driven. Unscaled, hardly any start converges."""
        weights = np.ones(self.size)
        for _ in range(50):
            squares = np.bincount(self.places, (self.values / weights[self.partners]) ** 2, self.size**2).reshape(self.size, self.size)
            squares *= np.outer(weights, 1 / weights) ** 2
            weights *= (squares.sum(0) / squares.sum(1)) ** 0.125
            weights /= weights[0]
        return weights

    def length(self, vector: Vector) -> float:
        return float(np.linalg.norm(vector * self.weights))

    def random_start(self, random: np.random.Generator) -> Vector:
        """The amplitudes fall with the damping."""
        shape = random.normal(size=self.size) / np.abs(np.diag(self.linear)) / self.weights
        start: Vector = shape * 10 ** random.uniform(-1, 0) / self.length(shape)
        return start

    def step(self, point: Vector) -> Vector:
        slope = np.bincount(self.places, self.values * point[self.partners], self.size**2).reshape(self.size, self.size)
        step: Vector = np.linalg.solve(self.linear + slope, -self.force - (self.linear + slope / 2) @ point)
        return step

    def root_from(self, point: Vector) -> Vector | None:
        for _ in range(MOST_STEPS):
            step = self.step(point)
            length = self.length(step)
            if length < 1e-11:
                return point + step
            point = point + step * min(1.0, max(self.length(point) / 2, 0.02) / length)
        return None


def first_finds(file: Path, seconds: float, seed: int) -> dict[str, float]:
    """Symmetric copies differ only in signs, so a state is known by its norm."""
    system = Quadratic(file)
    random = np.random.default_rng(seed)
    found: dict[str, float] = {}
    start = time.perf_counter()
    while time.perf_counter() - start < seconds:
        root = system.root_from(system.random_start(random))
        if root is not None:
            found.setdefault(f"{np.linalg.norm(root):.7f}", time.perf_counter() - start)
    return found


def main() -> None:
    with multiprocessing.Pool(PROCESSES) as pool:
        shares = pool.starmap(first_finds, [(Path(sys.argv[1]), float(sys.argv[2]), seed) for seed in range(PROCESSES)])
    states = {state for share in shares for state in share}
    print(json.dumps(sorted(min(share[state] for share in shares if state in share) for state in states)))


if __name__ == "__main__":
    main()
