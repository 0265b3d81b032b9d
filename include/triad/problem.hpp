#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "triad/error.hpp"
#include "triad/number.hpp"

#pragma GCC visibility push(default)

namespace triad {

/// The text of a formula. It is read, exactly, when the problem is used.
class Expression {
 public:
  Expression(std::string text, Location where = {}) : text_(std::move(text)), where_(std::move(where)) {}
  Expression(const char* text) : text_(text) {}
  Expression(int value) : text_(std::to_string(value)) {}
  Expression(const Rational& value) : text_(value.get_str()) {}
  Expression(double) = delete;  // 0.05 is not exact; write "0.05".

  [[nodiscard]] const std::string& text() const { return text_; }
  [[nodiscard]] const Location& where() const { return where_; }

 private:
  std::string text_;
  Location where_;
};

enum class Flow { model, periodic, channel, system, pde };
enum class Weight { chebyshev, uniform };

struct Truncation {
  std::vector<int> max;
  std::optional<int> radius2;
  std::vector<std::vector<int>> modes;
  std::vector<int> degree;
  int harmonics = 0;
  /// For typed equations, in place of `modes`: a list for each field.
  std::map<std::string, std::vector<std::vector<int>>> field_modes;
  friend bool operator==(const Truncation&, const Truncation&) = default;
};

/// Restricts solutions to u(x) = R u(Rx + s), with R = diag(flip) and s in fractions of the periods.
struct Symmetry {
  std::vector<int> flip;
  std::vector<Expression> shift;
  Location where;
  /// For typed equations, one per field, 1 by default: field(x) = sign * field(Rx + s).
  std::vector<int> signs;
};

/// Two walls across y, for typed equations.
struct Walls {
  /// The lower value of y and the upper one.
  std::vector<Expression> at;
  /// Conditions, each with one '='.
  std::vector<Expression> lower;
  std::vector<Expression> upper;
  std::vector<Expression> both;
};

/// A problem, with one member per key of the problem file (docs/problem-file.md).
struct Problem {
  Flow flow = Flow::periodic;
  std::vector<Expression> force;
  std::optional<Expression> viscosity;
  std::vector<Expression> wavenumbers;
  std::vector<Expression> lengths;
  std::optional<Expression> frequency;
  std::optional<Expression> wall_velocity;
  std::optional<Weight> weight;
  bool travelling = false;
  std::vector<std::string> variables;
  std::vector<Expression> equations;
  std::optional<int> round;
  std::map<std::string, Expression> parameters;
  Truncation truncation;
  std::vector<Symmetry> symmetries;
  /// Where each key stood, for messages. The empty key holds the file itself.
  std::map<std::string, Location> locations;
  /// For typed equations, which are the `equations`.
  std::vector<std::string> fields;
  std::vector<std::string> zero_mean;
  std::map<std::string, Expression> quantities;
  /// For a channel: the flux along x per unit span, which a mean pressure gradient then keeps.
  std::optional<Expression> flow_rate;
  std::optional<Walls> walls;

  /// Overrides a parameter. Throws `InputError` if the problem has none of that name.
  void set(const std::string& name, const Expression& value);
  /// The declared spelling of a parameter. Throws `InputError` if the problem has none of that name.
  [[nodiscard]] std::string parameter_name(const std::string& name) const;
  /// The location of a key, or of the file if the key is absent.
  [[nodiscard]] Location where(const std::string& key) const;
};

/// Reads a problem file, or an msolve input file, which is known by its first lines.
[[nodiscard]] Problem read_problem(const std::filesystem::path& file);
/// The same for the bytes of such a file; `name` appears in messages.
[[nodiscard]] Problem parse_problem(std::string_view bytes, const std::string& name = "problem");
/// The exact value of a formula without names, such as `0.05` or `-1/2 + 3*i`.
[[nodiscard]] Gaussian parse_number(const Expression& formula);

}  // namespace triad

#pragma GCC visibility pop
