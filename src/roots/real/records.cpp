#include "roots/real/records.hpp"

#include "proof/json.hpp"

namespace nlohmann {

template <>
struct adl_serializer<triad::Vector> {
  static void to_json(json& stored, const triad::Vector& vector) { stored = vector.list(); }
  static void from_json(const json& stored, triad::Vector& vector) {
    vector = stored.get<std::vector<double>>();
  }
};

template <>
struct adl_serializer<triad::Dense> {
  static void to_json(json& stored, const triad::Dense& matrix) { stored = matrix.plain(); }
  static void from_json(const json& stored, triad::Dense& matrix) {
    matrix = triad::Dense(stored.get<triad::Matrix<double>>());
  }
};

}  // namespace nlohmann

namespace triad::sos {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Setting, classes, equations, consequences, constraints, roots, seed)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Iterate, scalings, spectra, multipliers, moments, shift, steps)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Outcome, identity, new_roots, mean, widest)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Assignment, setting, iterate, outcome)

std::string write_assignment(const Assignment& assignment) {
  return nlohmann::json(assignment).dump();
}

Assignment read_assignment(std::string_view text) {
  return read_record(text, [](const nlohmann::json& stored) { return stored.get<Assignment>(); });
}

std::string write_outcome(const Outcome& outcome) {
  return nlohmann::json(outcome).dump();
}

Outcome read_outcome(std::string_view text) {
  return read_record(text, [](const nlohmann::json& stored) { return stored.get<Outcome>(); });
}

}  // namespace triad::sos
