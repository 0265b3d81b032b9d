#include "triad/model.hpp"

#include <fmt/format.h>

#include "dynamics/dynamics.hpp"
#include "support/bounds.hpp"

namespace triad {

struct Model::Parts {
  Parts(const Problem& problem, const Budget& budget)
      : model(problem, budget), rates(quickest_rates(model, budget)) {
    model.release_threads();
  }

  [[nodiscard]] Vector checked(std::span<const double> state) const {
    if (state.size() == model.size()) return Vector(state);
    throw InputError(
        fmt::format("the state has {} values, and the model {} unknowns", state.size(), model.size()));
  }

  FloatingModel model;
  std::shared_ptr<const System> rates;
};

Model::Model(const Problem& problem, const Limits& limits)
    : parts_(std::make_shared<const Parts>(problem, Budget(limits))) {}

const std::vector<std::string>& Model::names() const {
  return parts_->model.names();
}

bool Model::has_dynamics() const {
  return parts_->model.has_dynamics();
}

Domain Model::domain() const {
  return parts_->model.domain();
}

std::vector<double> Model::rates(std::span<const double> state) const {
  return parts_->rates->values(parts_->checked(state)).list();
}

Matrix<double> Model::jacobian(std::span<const double> state) const {
  const Vector point = parts_->checked(state);
  bounds::require_dense(point.size());
  return parts_->rates->linearise(point).jacobian.entries().plain();
}

std::vector<double> Model::jacobian_times(std::span<const double> state,
                                          std::span<const double> direction) const {
  return parts_->rates->linearise(parts_->checked(state)).jacobian.times(parts_->checked(direction)).list();
}

std::vector<double> Model::state_of(const Solution& solution) const {
  if (!solution.real) throw InputError("a model is real, and this solution is not");
  const Vector state = parts_->model.unknowns_of(solution);
  if (parts_->model.flow() != nullptr && solution.energy &&
      parts_->model.describe(state).energy.value().real() < solution.energy->real() / 2)
    throw InputError("most of this solution lies outside the model, so it is of another problem");
  return state.list();
}

Solution Model::instant(std::span<const double> state, double time) const {
  const Vector point = parts_->checked(state);
  if (!point.allFinite()) throw InputError("the state must be finite");
  return parts_->model.describe_instant(point, time);
}

}  // namespace triad
