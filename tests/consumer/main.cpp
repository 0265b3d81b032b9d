#include <iostream>
#include <triad/triad.hpp>

int main() {
  triad::Problem problem;
  problem.flow = triad::Flow::periodic;
  problem.viscosity = "1/5";
  problem.force = {"sin(y)/5", "0"};
  problem.wavenumbers = {"1/2", 1};
  problem.truncation.max = {1, 1};
  problem.symmetries = {{.flip = {-1, -1}}};
  for (const triad::Solution& state : triad::solve(problem).solutions) {
    std::cout << "energy " << state.energy->real() << ", unstable " << state.stability->unstable << '\n';
  }
}
