#pragma once

#include <optional>
#include <string>

#include "proof/existence/form.hpp"
#include "triad/problem.hpp"

// A problem as it was typed, with no truncation and nothing rounded (section 1).
namespace triad::existence {

struct Field {
  std::string name;
  /// It is zero in a solution. A jet may have one derivative in time.
  Form equation;
  /// Half the order of the equation.
  int order = 0;
  /// The leading part of the equation is this times (-lap)^order of the field.
  Polynomial leading;
  /// A known function that meets the conditions on the walls.
  Form lift;
  bool has_zero_mean = false;
};

struct Equations {
  Geometry geometry;
  /// They are those of the restated problem, without a pressure.
  std::vector<Field> fields;
  /// Where each stands among all the problem's fields.
  std::vector<std::size_t> positions;
  /// The components along the axes, if some fields form a velocity without divergence.
  std::vector<std::size_t> velocity;
  /// Whether a uniform pressure gradient keeps the flux along x at that of the lift.
  bool holds_flux = false;
  bool may_travel = false;
  /// Those of the problem's symmetries whose shifts are half periods.
  std::vector<Mirror> mirrors;
  /// What a flip takes y to, as text.
  std::string mirrored_y = "-y";
  /// Each is the mean of a form.
  std::map<std::string, Form> quantities;

  /// Whether no coefficient or lift varies along a periodic axis.
  [[nodiscard]] bool is_uniform_along(std::size_t axis) const;
};

/// Throws `Unproved` for equations outside the theorem, and `InputError` for a faulty problem.
[[nodiscard]] Equations equations_of(const Problem& problem);

/// The same problem, with its irrational constants rounded to more digits than doubles have.
[[nodiscard]] Problem with_fine_rounding(Problem problem);

/// A condition on a wall, whose side is -1 or 1. The form is zero there.
struct Condition {
  Form form;
  int side = 1;
};

/// The steps of `equations_of` for typed equations. A pressure is numbered after the fields.
void remove_pressure(std::vector<Form>& forms, Equations& equations);
void assign_equations(const std::vector<Form>& forms, Equations& equations);
void lift_conditions(const std::vector<Condition>& conditions, Equations& equations);

}  // namespace triad::existence
