#pragma once

#include <functional>

#include "flows/formulation.hpp"
#include "helpers.hpp"
#include "quadrature.hpp"
#include "results/values.hpp"

// Physics on a grid, with no use of the generator's products.
namespace triad::test {

using Vector3 = Field::Vector;

/// A random field of a problem's truncation, and the rate of change that the generated equations give it.
struct RandomState {
  RandomState(const Problem& problem, unsigned seed)
      : formulation(formulate(problem, {})),
        values(Random(seed).point(formulation.system.unknowns.size(), !formulation.has_real_unknowns())) {}

  [[nodiscard]] Field field_of(const std::vector<Gaussian>& unknowns, const Gaussian& wall_velocity) const {
    const Discretisation& flow = formulation.flow.value();
    const Decoder decoder(flow);
    Solution solution;
    ValueWriter(15).describe_flow(
        flow, decoder, decoder.fields(Point(unknowns.begin(), unknowns.end()), wall_velocity), solution);
    return {domain_of(flow.spec), solution};
  }

  [[nodiscard]] Field velocity() const {
    return field_of(values, formulation.flow.value().spec.lift.amplitude.constant_term());
  }

  [[nodiscard]] Field rate() const {
    std::vector<Gaussian> rates;
    for (const Polynomial& polynomial : formulation.system.polynomials)
      rates.push_back(polynomial.evaluate(values));
    return field_of(rates, 0);
  }

  Formulation formulation;
  std::vector<Gaussian> values;
};

inline Position shifted(Position at, std::size_t axis, double step) {
  (axis == 1 ? at.x : axis == 2 ? at.y : at.z) += step;
  return at;
}

/// force - du/dt - u.grad u + viscosity * Laplacian u.
inline Vector3 momentum_balance(const Field& u, double viscosity, Vector3 force, const Position& at) {
  constexpr double step = 1e-5;
  const Vector3 here = u.velocity(at);
  for (std::size_t axis = 0; axis <= u.domain().components; ++axis) {
    const Vector3 slope = u.derivative(at, axis);
    const Vector3 ahead = axis == 0 ? Vector3() : u.derivative(shifted(at, axis, step), axis);
    const Vector3 behind = axis == 0 ? Vector3() : u.derivative(shifted(at, axis, -step), axis);
    for (std::size_t c = 0; c < 3; ++c) {
      force.at(c) += viscosity * (ahead.at(c) - behind.at(c)) / (2 * step) -
                     (axis == 0 ? 1 : here.at(axis - 1)) * slope.at(c);
    }
  }
  return force;
}

struct GridPoint {
  Position at;
  double weight;
};

/// `counts` points along t, x, y and z, with weights that add up to 1.
inline std::vector<GridPoint> grid_of(const Domain& domain, const Mode& counts, bool chebyshev = false) {
  const auto nodes = [&](std::size_t axis) {
    if (axis == 2 && domain.flow == Flow::channel) return mean_rule(counts[2], chebyshev);
    std::vector<Node> even;
    even.reserve(static_cast<std::size_t>(counts.at(axis)));
    for (int j = 0; j < counts.at(axis); ++j) {
      even.push_back({j == 0 ? 0 : 2 * std::numbers::pi * j / counts.at(axis) / domain.wavenumbers.at(axis),
                      1.0 / counts.at(axis)});
    }
    return even;
  };
  std::vector<GridPoint> grid;
  for (const Node t : nodes(0)) {
    for (const Node x : nodes(1)) {
      for (const Node y : nodes(2)) {
        for (const Node z : nodes(3))
          grid.push_back({{x.y, y.y, z.y, t.y}, t.weight * x.weight * y.weight * z.weight});
      }
    }
  }
  return grid;
}

/// What is left of the momentum balance once the generated rate is taken off, against any test field.
class GridResidual {
 public:
  GridResidual(const RandomState& state, double viscosity,
               const std::function<Vector3(const Position&)>& force, std::vector<GridPoint> grid)
      : grid_(std::move(grid)) {
    const Field u = state.velocity();
    const Field rate = state.rate();
    for (const auto& [at, weight] : grid_) {
      Vector3& rest = values_.emplace_back(momentum_balance(u, viscosity, force(at), at));
      const Vector3 generated = rate.velocity(at);
      for (std::size_t c = 0; c < 3; ++c) {
        size_ += weight * std::abs(rest.at(c));
        rest.at(c) -= generated.at(c);
      }
    }
  }

  /// Relative to the size of the balance.
  [[nodiscard]] double against(const std::function<Vector3(const Position&)>& test) const {
    std::complex<double> sum;
    for (std::size_t j = 0; j < grid_.size(); ++j) {
      const Vector3 value = test(grid_[j].at);
      for (std::size_t c = 0; c < 3; ++c) sum += grid_[j].weight * std::conj(value.at(c)) * values_[j].at(c);
    }
    return std::abs(sum) / size_;
  }

 private:
  std::vector<GridPoint> grid_;
  std::vector<Vector3> values_;
  double size_ = 0;
};

}  // namespace triad::test
