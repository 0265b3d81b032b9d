#pragma once

#include "flows/spec.hpp"

// Typed equations between walls. docs/walls.md has the method. These throw `InputError`, with the field and
// the wall, for conditions that do not fit the equations.

namespace triad {

/// The highest derivative in y that a formula has of a field, or -1 if it lacks the field.
[[nodiscard]] int order_in_y(const FieldFormula& formula, std::size_t field);

/// Checks that the conditions are independent, and as many as the equations need. Adds those that follow in
/// time, as v = 0 does from u = 0 and dt(u) = v.
void complete_conditions(FlowSpec& spec, const Location& where);

/// Says what each equation is tested against.
void pair_equations(FlowSpec& spec);

/// Gives the tests conditions of their own where the equations, once paired, have some that couple fields.
void add_test_conditions(FlowSpec& spec);

/// Whether each field is given on both walls alike, with its lowest derivatives. Only then is Chebyshev's
/// weight known to give no spurious eigenvalue.
[[nodiscard]] bool has_dirichlet_conditions(const FlowSpec& spec);

/// Sets the shapes of the lift: the polynomials of least degree that meet the conditions and the constraints.
void add_wall_lift(FlowSpec& spec);

/// The basis fields of one wave, which meet both without their right sides.
[[nodiscard]] std::vector<Element> wall_elements(const FlowSpec& spec, Profiles& profiles, const Mode& wave);

}  // namespace triad
