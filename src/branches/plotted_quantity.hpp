#pragma once

#include <functional>
#include <string>

#include "flows/formulation.hpp"

namespace triad {

/// The quantity that a diagram plots, for a problem with at most one symbolic parameter, which must outlive
/// it.
class PlottedQuantity {
 public:
  /// By default the energy, or the Euclidean norm for a `system`. Throws `InputError` for an unknown name.
  PlottedQuantity(const Formulation& symbolic, const std::string& name, const Budget& budget);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] bool depends_on_basis() const { return depends_on_basis_; }
  [[nodiscard]] double operator()(std::span<const double> state, double parameter) const {
    return read_(state, parameter);
  }

 private:
  std::string name_;
  bool depends_on_basis_;
  std::function<double(std::span<const double>, double)> read_;
};

}  // namespace triad
