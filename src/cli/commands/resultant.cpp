#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "commands.hpp"

namespace triad::cli {
namespace {

/// The default is a forced equation, since R_w vanishes identically without one, and its neighbour.
std::array<std::size_t, 2> chosen_pair(const PolynomialSystem& system,
                                       const std::vector<std::string>& labels) {
  const std::vector<Polynomial>& all = system.polynomials;
  if (all.size() < 2) throw InputError("a resultant needs two equations");
  if (labels.empty()) {
    const auto forced = std::ranges::find_if(
        all, [](const Polynomial& polynomial) { return !polynomial.constant_term().is_zero(); });
    const std::size_t first =
        std::min(static_cast<std::size_t>(forced - all.begin()) % all.size(), all.size() - 2);
    return {first, first + 1};
  }
  if (labels.size() != 2) throw InputError("--equations takes two numbers or names, such as 1,2");
  const std::array pair{equation_position(system, labels[0]), equation_position(system, labels[1])};
  if (pair[0] == pair[1]) throw InputError("a resultant needs two different equations");
  return pair;
}

/// The entries are either NAME=VALUE, with the other unknowns zero, or one value per unknown.
std::vector<Gaussian> read_candidate(const PolynomialSystem& system,
                                     const std::vector<std::string>& entries) {
  std::vector<Gaussian> point(system.unknowns.size());
  const bool named = entries[0].find('=') != std::string::npos;
  if (!named && entries.size() != point.size())
    throw InputError(fmt::format("--at needs {} values, or entries NAME=VALUE", point.size()));
  for (std::size_t j = 0; j < entries.size(); ++j) {
    const auto [name, value] =
        named ? split_assignment(entries[j], "--at") : std::pair(system.unknowns[j], entries[j]);
    point[system.index_of(name)] = parse_number({value, {"--at", 0, ""}});
  }
  return point;
}

}  // namespace

void add_resultant(CLI::App& program, Session& session) {
  auto& labels = session.argument<std::vector<std::string>>();
  auto& variable = session.argument<std::string>();
  auto& candidate = session.argument<std::vector<std::string>>();
  const auto run = [&] {
    const PolynomialSystem system = session.system();
    const std::array<std::size_t, 2> pair = chosen_pair(system, labels);
    const Polynomial& f = system.polynomials[pair[0]];
    const Polynomial& g = system.polynomials[pair[1]];
    const bool quartic = variable.empty();
    const auto expanded = [&] {
      return quartic ? quartic_resultant(f, g, session.limits())
                     : resultant(f, g, system.index_of(variable), session.limits());
    };
    nlohmann::ordered_json json{
        {"format", 1}, {"names", system.unknowns}, {"equations", pair}, {"variable", nullptr}};
    if (!quartic) json["variable"] = variable;
    std::string text = fmt::format("{} of equations {} and {}",
                                   quartic ? "The quartic R_w" : "The Sylvester resultant in " + variable,
                                   pair[0] + 1, pair[1] + 1);
    if (candidate.empty()) {
      const Polynomial result = expanded();
      json["resultant"] = result.to_string(system.unknowns);
      text += ":\n" + result.to_string(system.unknowns) +
              (result.is_zero() ? "\nIt is identically zero, so it rules nothing out.\n" : "\n");
      std::vector<std::string> names = system.unknowns;
      names.emplace_back("w");
      while (std::ranges::count(names, names.back()) > 1) names.back() += '_';
      for (const Polynomial* polynomial : {&f, &g}) {
        if (!quartic) break;
        const std::string homogeneous = homogenise(*polynomial, system.unknowns.size(), 2).to_string(names);
        json["homogenised"].push_back(homogeneous);
        text += fmt::format("homogenised with {}: {}\n", names.back(), homogeneous);
      }
    } else {
      const std::vector<Gaussian> point = read_candidate(system, candidate);
      const Gaussian value = quartic ? quartic_resultant_at(f, g, point) : expanded().evaluate(point);
      json.update({{"value", value.to_string()}, {"ruled_out", !value.is_zero()}});
      text += fmt::format(" is {} at the candidate.\n{}\n", value.to_string(),
                          value.is_zero() ? "The candidate is not ruled out; the test is only necessary."
                                          : "The candidate is ruled out.");
    }
    session.emit(session.wants_json() ? json.dump(2) + '\n' : text);
  };
  CLI::App& command = session.add_command(program, "resultant", "Take the resultant of two equations",
                                          "examples/model.toml --equations u_1,u_2 --at u_1=1,u_2=1/3", run);
  add_list(command, "--equations", "A,B", labels, "Two equations, by number or by unknown");
  command.add_option("--variable", variable, "Eliminate this unknown (default: the paper's R_w)")
      ->type_name("NAME");
  add_list(command, "--at", "NAME=VALUE,...", candidate, "Evaluate at a candidate; unknowns not named are 0");
  session.add_options(command, {Shared::json});
}

}  // namespace triad::cli
