#pragma once

#include <string>
#include <vector>

#include "triad/limits.hpp"
#include "triad/polynomial.hpp"
#include "triad/problem.hpp"

#pragma GCC visibility push(default)

namespace triad {

struct EquationOptions {
  /// Parameters that keep their names. Their denominators are multiplied out.
  std::vector<std::string> symbolic;
  /// Warnings arrive through `limits.progress`, as notices.
  Limits limits;
};

/// The Galerkin equations: polynomial j is the rate of change of unknown j, or for the model problem its
/// share of u'' + u^2 - f. A mean force on a periodic box adds equations that cannot hold.
[[nodiscard]] PolynomialSystem equations(const Problem& problem, const EquationOptions& options = {});

/// The names of the unknowns, without the cost of writing the equations.
[[nodiscard]] std::vector<std::string> unknown_names(const Problem& problem);

enum class Format { text, latex, singular, msolve, phc, macaulay2, json };

/// Names that the target program could misread are changed, and a parameter that it cannot keep becomes an
/// unknown. The text says so where its format has comments.
/// Throws `InputError` for coefficients that the format cannot hold.
[[nodiscard]] std::string write_equations(const PolynomialSystem& system, Format format);
/// Those changes, for a format that has no comments to tell of them.
[[nodiscard]] std::vector<std::string> format_warnings(const PolynomialSystem& system, Format format);

/// A commented script for the `Singular` program that computes the basis and prints the solutions.
[[nodiscard]] std::string singular_script(const Problem& problem, const EquationOptions& options = {},
                                          int digits = 15);

}  // namespace triad

#pragma GCC visibility pop
