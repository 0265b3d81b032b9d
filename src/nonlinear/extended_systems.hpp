#pragma once

#include <map>

#include "nonlinear/polynomial_map.hpp"

namespace triad {

/// Systems that wrap the equations of a curve, and of which one kind of bifurcation is a simple root. The
/// variables of a point come first, and those of vectors follow. Each is written when it is first asked for.
class ExtendedSystems {
 public:
  /// The first `rates` equations and variables are the rates and the unknowns.
  ExtendedSystems(const PolynomialMap& curve, std::size_t rates)
      : curve_(curve.polynomials()), rates_(rates) {}

  /// This adds a tangent, whose parameter entry the caller holds at zero (Moore and Spence).
  const PolynomialMap& fold();
  /// This adds so many left null vectors of the derivatives along all variables.
  const PolynomialMap& branch_point(std::size_t corank);
  /// This adds the two parts of an eigenvector, and then its frequency (Griewank and Reddien).
  const PolynomialMap& hopf();

 private:
  const std::vector<Polynomial>& curve_;
  std::size_t rates_;
  std::optional<PolynomialMap> fold_;
  std::optional<PolynomialMap> hopf_;
  std::map<std::size_t, PolynomialMap> branch_points_;
};

}  // namespace triad
