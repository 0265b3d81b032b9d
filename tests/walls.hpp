#pragma once

#include "helpers.hpp"

namespace triad::test {

/// Typed equations between walls at 0 and 1, with one wave along x if there is a wavenumber.
inline Problem layer(std::vector<std::string> fields, std::vector<Expression> equations, Walls walls,
                     int degree = 18, const std::optional<Expression>& wavenumber = std::nullopt) {
  Problem problem;
  problem.flow = Flow::pde;
  problem.fields = std::move(fields);
  problem.equations = std::move(equations);
  problem.round = 18;
  if (walls.at.empty()) walls.at = {0, 1};
  problem.walls = std::move(walls);
  problem.truncation.degree = {degree};
  if (wavenumber) problem.wavenumbers = {*wavenumber};
  if (wavenumber) problem.truncation.max = {1};
  return problem;
}

/// Convection in primitive variables, with a Prandtl number of 1.
inline Problem heated_layer(const std::string& rayleigh, Walls walls, int degree,
                            const Expression& wavenumber) {
  Problem problem = layer(
      {"u", "v", "T", "p"},
      {"dt(u) + u*dx(u) + v*dy(u) + dx(p) = lap(u)", "dt(v) + u*dx(v) + v*dy(v) + dy(p) = lap(v) + Ra*T",
       "dt(T) + u*dx(T) + v*dy(T) = lap(T) + v", "dx(u) + dy(v) = 0"},
      std::move(walls), degree, wavenumber);
  problem.parameters.emplace("Ra", rayleigh);
  return problem;
}

}  // namespace triad::test
