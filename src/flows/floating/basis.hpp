#pragma once

#include "flows/floating/fields.hpp"
#include "flows/floating/mass.hpp"

namespace triad {

/// The basis of a real flow in doubles. Its cost grows linearly with the unknowns. Threads may share it.
class FloatingBasis {
 public:
  /// Throws `InputError` if the flow is not real.
  explicit FloatingBasis(Discretisation flow);

  [[nodiscard]] const Discretisation& flow() const { return flow_; }
  [[nodiscard]] const Strands& strands() const { return strands_; }
  [[nodiscard]] const Mass& mass() const { return mass_; }
  /// A row for each profile.
  [[nodiscard]] const Dense& profile_series() const { return profile_series_; }

  /// The whole fields, with the lift.
  [[nodiscard]] FloatingFields fields(const Vector& unknowns,
                                      std::span<const Gaussian> parameters = {}) const;
  /// The same without the lift, as for a change of the unknowns.
  [[nodiscard]] FloatingFields bare_fields(const Vector& unknowns) const;
  /// The unknowns and then the amplitude of the lift.
  [[nodiscard]] Vector with_lift(const Vector& unknowns, std::span<const Gaussian> parameters) const;
  /// The unknowns of the nearest fields to whole ones, from any truncation and of any symmetry.
  [[nodiscard]] Vector project(const FloatingFields& given) const;

 private:
  /// The integrals of the profiles against so many T_n, under the flow's weight.
  [[nodiscard]] Strands::Tables integrals(std::size_t length) const;

  Discretisation flow_;
  Strands strands_;
  Dense profile_series_;
  Strands::Tables series_;
  Mass mass_;
};

}  // namespace triad
