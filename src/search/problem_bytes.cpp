#include "search/problem_bytes.hpp"

#include <map>

#include "support/bytes.hpp"

namespace triad {
namespace {

/// Writes each part, or reads it in its place, so that one list of the members serves both ways.
class ProblemArchive {
 public:
  ProblemArchive() = default;
  explicit ProblemArchive(std::string_view bytes) : reader_(bytes) {}

  void pass(Problem& problem) {
    // Naming every member makes the compiler notice a new one.
    auto& [flow, force, viscosity, wavenumbers, lengths, frequency, wall_velocity, weight, travelling,
           variables, equations, round, parameters, truncation, symmetries, locations, fields, zero_mean,
           quantities] = problem;
    auto& [max, radius2, modes, degree, harmonics, field_modes] = truncation;
    pass_all(flow, force, viscosity, wavenumbers, lengths, frequency, wall_velocity, weight, travelling,
             variables, equations, round, parameters, symmetries, max, radius2, modes, degree, harmonics,
             field_modes, fields, zero_mean, quantities);
  }

  [[nodiscard]] std::string take() { return writer_.take(); }

 private:
  template <class Value>
  static Value blank() {
    if constexpr (std::is_same_v<Value, Expression>) {
      return 0;
    } else {
      return {};
    }
  }

  template <class... Parts>
  void pass_all(Parts&... parts) {
    (pass(parts), ...);
  }

  template <class Plain>
  void pass(Plain& value) {
    reader_ ? static_cast<void>(value = reader_->get<Plain>()) : writer_.put(value);
  }

  void pass(std::string& text) {
    reader_ ? static_cast<void>(text = reader_->get_text()) : writer_.put_text(text);
  }

  void pass(Expression& formula) {
    std::string text = formula.text();
    pass(text);
    formula = text;
  }

  void pass(Symmetry& symmetry) {
    auto& [flip, shift, where, signs] = symmetry;
    pass_all(flip, shift, signs);
  }

  template <class Value>
  void pass(std::optional<Value>& value) {
    bool present = value.has_value();
    pass(present);
    if (present) pass(value ? *value : value.emplace(blank<Value>()));
  }

  template <class Value>
  void pass(std::vector<Value>& list) {
    std::size_t count = list.size();
    pass(count);
    for (std::size_t k = 0; k < count; ++k) pass(reader_ ? list.emplace_back(blank<Value>()) : list[k]);
  }

  template <class Value>
  void pass(std::map<std::string, Value>& table) {
    std::vector<std::string> names;
    names.reserve(table.size());
    for (const auto& [name, value] : table) names.push_back(name);
    pass(names);
    for (const std::string& name : names) pass(table.try_emplace(name, blank<Value>()).first->second);
  }

  ByteWriter writer_;
  std::optional<ByteReader> reader_;
};

}  // namespace

std::string write_problem_bytes(Problem problem) {
  ProblemArchive archive;
  archive.pass(problem);
  return archive.take();
}

Problem read_problem_bytes(std::string_view bytes) {
  Problem problem;
  ProblemArchive(bytes).pass(problem);
  return problem;
}

}  // namespace triad
