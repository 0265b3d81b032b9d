#include "expression/evaluator.hpp"

#include <fmt/format.h>

#include "support/text.hpp"

namespace triad {

std::optional<std::string> parameter_like(const Problem& problem, const std::string& name) {
  std::optional<std::string> found;
  const std::string lower = lower_case(name);
  for (const auto& [declared, value] : problem.parameters) {
    if (declared.size() != name.size() || lower_case(declared) != lower) continue;
    if (found) return std::nullopt;
    found = declared;
  }
  return found;
}

std::vector<std::string> parameter_names(const Problem& problem) {
  std::vector<std::string> names;
  for (const auto& [name, value] : problem.parameters) names.push_back(name);
  return names;
}

std::string Problem::parameter_name(const std::string& name) const {
  if (parameters.contains(name)) return name;
  if (const std::optional<std::string> similar = parameter_like(*this, name)) return *similar;
  const std::string hint =
      parameters.empty() ? ": it has no [parameters] table" : suggest(name, parameter_names(*this));
  throw InputError(fmt::format("the problem has no parameter '{}'{}", excerpt(name), hint), where(""));
}

void Problem::set(const std::string& name, const Expression& value) {
  parameters.at(parameter_name(name)) = value;
}

Location Problem::where(const std::string& key) const {
  auto found = locations.find(key);
  if (found == locations.end()) found = locations.find("");
  return found == locations.end() ? Location{} : found->second;
}

}  // namespace triad
