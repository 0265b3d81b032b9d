#pragma once

#include <functional>
#include <optional>

#include "analysis/floating/sampled_flow.hpp"
#include "flows/decoder.hpp"

namespace triad {

struct NewtonRoot {
  dense::Vector point;
  double correction = 0;  ///< The last one, relative to the point.
};

/// Newton's method on a square system, with steps halved until the residual falls.
[[nodiscard]] std::optional<NewtonRoot> damped_newton(
    const std::function<Linearisation(const dense::Vector&)>& system, dense::Vector start,
    const Budget& budget);

/// A real flow at one truncation, for Newton's method.
class FloatingFlow {
 public:
  FloatingFlow(const Problem& problem, const Budget& budget);
  FloatingFlow(const FloatingFlow&) = delete;
  FloatingFlow& operator=(const FloatingFlow&) = delete;
  ~FloatingFlow() = default;

  struct State {
    Solution solution;
    dense::Vector unknowns;
    double correction = 0;
  };

  [[nodiscard]] const Discretisation& discretisation() const { return flow_; }
  [[nodiscard]] dense::Vector unknowns_of(const Solution& guess) const;
  /// If translations move the guess, its phases are held and it may drift.
  [[nodiscard]] std::optional<State> converge(const dense::Vector& guess, bool with_stability) const;
  /// Between two states, relative to the larger total velocity.
  [[nodiscard]] double distance(const dense::Vector& a, const dense::Vector& b) const;

 private:
  struct Drift {
    std::array<Rational, 4> direction;
    FloatSystem rates;
    dense::Vector tangent;  ///< At the guess.
  };
  [[nodiscard]] std::vector<Drift> drifts_of(const dense::Vector& guess) const;
  [[nodiscard]] Linearisation bordered(const dense::Vector& point, const std::vector<Drift>& drifts) const;

  const Budget& budget_;
  bool travelling_;
  Discretisation flow_;
  SampledFlow sampled_;
  Decoder decoder_;
  dense::Vector norms_;
};

}  // namespace triad
