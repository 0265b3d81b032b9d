#pragma once

#include <fmt/format.h>

#include <cstddef>

#include "triad/error.hpp"

/// The stated limits on input. docs/problem-file.md lists them.
namespace triad::bounds {

constexpr std::size_t file_bytes = 4 << 20;
constexpr std::size_t nesting = 100;
constexpr unsigned degree = 1000;
constexpr std::size_t number_digits = 20'000;
constexpr std::size_t expansion_products = 250'000;
constexpr int output_digits = 10'000;
constexpr int rounding_digits = 1000;
constexpr int wavenumber = 4096;
constexpr std::size_t fourier_modes = 1'000'000;
constexpr int wall_normal_degree = 128;
constexpr std::size_t unknowns = 10'000;
constexpr std::size_t terms = 20'000'000;
constexpr std::size_t symmetries = 64;
constexpr std::size_t fields = 32;
constexpr std::size_t jets = 1000;
constexpr std::size_t wall_conditions = 256;
constexpr long derivative_order = 100;
constexpr std::size_t sweep_steps = 100'000;
constexpr std::size_t dense_unknowns = 5000;
/// Of a flow that is only refined, followed, or examined for its stability.
constexpr std::size_t floating_unknowns = 300'000;
/// A box that differs by a larger factor is not the same one at a nearby parameter.
constexpr double stretch_of_guess = 1.5;
/// The values that the products of a flow take on its grid, at one node in y.
constexpr double grid_numbers = 2e8;

/// Throws `InputError` for more than `dense_unknowns`.
inline void require_dense(std::size_t count) {
  if (count <= dense_unknowns) return;
  throw InputError(fmt::format("the problem has {} unknowns, and the limit for dense matrices is {}", count,
                               dense_unknowns));
}

}  // namespace triad::bounds
