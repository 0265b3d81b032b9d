#include "algebra/order.hpp"
#include "flows/typed/typed.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "expression/evaluator.hpp"
#include "flows/spec.hpp"
#include "support/bounds.hpp"
#include "support/text.hpp"

namespace triad {
namespace {

using Names = std::set<std::string>;
using Tokens = std::vector<Token>;

bool declares(const Problem& problem, const std::string& name) {
  return problem.parameters.contains(name) || std::ranges::count(problem.fields, name) > 0;
}

/// The tokens of each side of the '='.
std::vector<Tokens> sides_of(const Expression& equation) {
  std::vector<Tokens> sides;
  for (const std::string& side : split(equation.text(), '='))
    sides.push_back(tokenize({side, equation.where()}, true));
  return sides;
}

/// Adds the names among the tokens, and those in the parameters that they name. Built-in ones are in lower
/// case.
void add_names(std::span<const Token> tokens, const Problem& problem, Names& names) {
  Tokens pending(tokens.begin(), tokens.end());
  while (!pending.empty()) {
    const Token token = std::move(pending.back());
    pending.pop_back();
    if (token.kind != Token::Kind::name) continue;
    const bool is_new =
        names.insert(declares(problem, token.text) ? token.text : lower_case(token.text)).second;
    if (const auto found = problem.parameters.find(token.text); is_new && found != problem.parameters.end())
      std::ranges::move(tokenize(found->second, true), std::back_inserter(pending));
  }
}

Names names_in(std::span<const Expression> equations, const Problem& problem) {
  Names names;
  for (const Expression& equation : equations) {
    for (const Tokens& side : sides_of(equation)) add_names(side, problem, names);
  }
  return names;
}

/// The names in the argument of each call of some built-in functions.
std::vector<Names> arguments_of(bool (*is_wanted)(std::string_view), const Problem& problem) {
  std::vector<Tokens> formulas;
  for (const Expression& equation : problem.equations)
    std::ranges::move(sides_of(equation), std::back_inserter(formulas));
  for (const std::string& name : names_in(problem.equations, problem)) {
    if (problem.parameters.contains(name)) formulas.push_back(tokenize(problem.parameters.at(name), true));
  }
  std::vector<Names> arguments;
  for (const Tokens& tokens : formulas) {
    for (auto call = tokens.begin(); call + 1 != tokens.end(); ++call) {
      if (!is_wanted(lower_case(call->text)) || declares(problem, call->text)) continue;
      auto end = call + 1;
      for (int depth = end->is('(') ? 1 : 0; depth > 0 && ++end != tokens.end();)
        depth += end->is('(') ? 1 : end->is(')') ? -1 : 0;
      add_names({call + 1, end}, problem, arguments.emplace_back());
    }
  }
  return arguments;
}

/// Evaluates equations before they are read, to see what kind they are.
class EquationClassifier {
 public:
  EquationClassifier(Problem problem, const std::vector<std::string>& symbolic)
      : problem_(std::move(problem)), evaluator_(problem_, symbolic) {
    static_cast<void>(resolve_box(problem_, evaluator_));
  }

  /// Whether it is linear in the fields, with coefficients that are constant in space and time.
  bool acts_on_each_mode(const Expression& equation) {
    const WaveSum excess = evaluator_.evaluate_equation(equation, Scope::fields);
    const Frequency uniform;
    return std::ranges::all_of(excess.waves, [&](const auto& wave) {
      const Polynomial along_y = wave.second.derivative(evaluator_.coordinate(y_axis));
      return degree_in_fields(wave.second) <= (wave.first == uniform ? 1U : 0U) &&
             degree_in_fields(along_y) == 0;
    });
  }

  bool is_real(const Expression& equation, bool with_force) {
    const WaveSum excess = evaluator_.evaluate_equation(equation, Scope::fields);
    const WaveSum mirrored = excess.conjugate();
    return std::ranges::all_of(excess.waves, [&](const auto& wave) {
      const auto other = mirrored.waves.find(wave.first);
      const Polynomial difference =
          wave.second * mirrored.denominator -
          (other == mirrored.waves.end() ? Polynomial() : other->second) * excess.denominator;
      return with_force ? difference.is_zero() : degree_in_fields(difference) == 0;
    });
  }

 private:
  [[nodiscard]] unsigned degree_in_fields(const Polynomial& polynomial) const {
    unsigned highest = 0;
    for (const Term& term : polynomial.terms())
      highest = std::max(highest, leading_variables(term.monomial, evaluator_.first_symbolic()).degree());
    return highest;
  }

  Problem problem_;
  Evaluator evaluator_;
};

/// Makes a field the name of a formula, and puts these fields in its place, with its modes, signs and degree.
void replace_field(Problem& problem, const std::string& name, const Expression& formula,
                   const std::vector<std::string>& parts) {
  const auto position = std::ranges::find(problem.fields, name) - problem.fields.begin();
  const auto replace_entry = [&](std::vector<int>& list) {
    if (list.size() != problem.fields.size()) return;
    const int entry = list[position];
    list.insert(list.erase(list.begin() + position), parts.size(), entry);
  };
  for (Symmetry& symmetry : problem.symmetries) replace_entry(symmetry.signs);
  replace_entry(problem.truncation.degree);
  if (std::erase(problem.zero_mean, name) > 0)
    std::ranges::copy(parts, std::back_inserter(problem.zero_mean));
  if (const auto listed = problem.truncation.field_modes.extract(name)) {
    for (const std::string& part : parts) problem.truncation.field_modes[part] = listed.mapped();
  }
  problem.parameters.emplace(name, formula);
  problem.fields.insert(problem.fields.erase(problem.fields.begin() + position), parts.begin(), parts.end());
}

/// Substitutes the first equation that gives a field, and cannot be a constraint. Returns whether there is
/// one.
bool substitute_formula(Problem& problem, const std::vector<std::string>& symbolic) {
  Names evolving;
  for (Names& argument : arguments_of([](std::string_view name) { return name == "dt"; }, problem))
    evolving.merge(argument);
  // Without time, nonlinear equations are balances, and each has its field.
  if (evolving.empty()) return false;
  for (std::size_t number = 0; number < problem.equations.size(); ++number) {
    const Expression equation = problem.equations[number];
    const std::vector<Tokens> sides = sides_of(equation);
    if (sides.size() != 2 || names_in({&equation, 1}, problem).contains("dt")) continue;
    for (const std::size_t named : {0, 1}) {
      const std::string& name = sides[named][0].text;
      if (sides[named].size() != 2 || std::ranges::count(problem.fields, name) == 0 ||
          evolving.contains(name))
        continue;
      Names used;
      add_names(sides[1 - named], problem, used);
      if (used.contains(name) || EquationClassifier(problem, symbolic).acts_on_each_mode(equation)) continue;
      if (std::ranges::count(problem.zero_mean, name) > 0 || problem.truncation.field_modes.contains(name)) {
        throw InputError(
            fmt::format("'{}' names a formula, so it has no mean to remove and no modes of its own", name),
            equation.where());
      }
      replace_field(problem, name, {split(equation.text(), '=')[1 - named], equation.where()}, {});
      problem.equations.erase(problem.equations.begin() + static_cast<std::ptrdiff_t>(number));
      return true;
    }
  }
  return false;
}

Problem with_parts(const Problem& problem, const Names& complex_fields) {
  Problem parted = problem;
  parted.equations.clear();
  for (std::size_t number = 0; number < problem.fields.size(); ++number) {
    const std::string& name = problem.fields[number];
    const Expression& equation = problem.equations[number];
    const std::vector<std::string> sides = split(equation.text(), '=');
    if (!complex_fields.contains(name)) {
      parted.equations.push_back(equation);
      continue;
    }
    for (const std::string& needed : {name + "_re", name + "_im", {"i"}, {"real"}, {"imag"}}) {
      if (!declares(problem, needed)) continue;
      throw InputError(fmt::format("the field '{}' is complex, so '{}' cannot be a name", name, needed),
                       equation.where());
    }
    replace_field(parted, name, fmt::format("{0}_re + i*{0}_im", name), {name + "_re", name + "_im"});
    for (const char* part : {"real", "imag"})
      parted.equations.emplace_back(fmt::format("{0}({1}) = {0}({2})", part, sides.at(0), sides.at(1)),
                                    equation.where());
  }
  return parted;
}

/// A field is complex if its equation is not real, or if it stands in a function such as conj that would
/// otherwise have nothing to act on. A complex force alone makes none so: the unknowns are complex then.
Names complex_fields_of(const Problem& problem, const std::vector<std::string>& symbolic) {
  Names found;
  const auto add_by_equations = [&] {
    for (bool grown = true; std::exchange(grown, false);) {
      EquationClassifier classifier(with_parts(problem, found), symbolic);
      const bool with_force = !found.empty();
      for (std::size_t number = 0; number < problem.fields.size(); ++number) {
        if (!found.contains(problem.fields[number]) &&
            !classifier.is_real(problem.equations[number], with_force))
          grown = found.insert(problem.fields[number]).second;
      }
    }
  };
  add_by_equations();
  std::vector<Names> arguments = arguments_of(is_complex_function, problem);
  // In real(n*A) either field may be the complex one, which abs(A) settles wherever it stands.
  std::ranges::stable_sort(arguments, {}, [&](const Names& argument) {
    return std::ranges::count_if(problem.fields,
                                 [&](const std::string& name) { return argument.contains(name); });
  });
  for (const Names& argument : arguments) {
    if (std::ranges::any_of(found, [&](const std::string& name) { return argument.contains(name); }))
      continue;
    std::ranges::copy_if(problem.fields, std::inserter(found, found.end()),
                         [&](const std::string& name) { return argument.contains(name); });
    add_by_equations();
  }
  return found;
}

bool may_have_complex_fields(const Problem& problem) {
  const auto is_parted = [&](const auto& parameter) {
    return std::ranges::count(problem.fields, parameter.first + "_re") > 0;
  };
  const auto is_complex = [&](const std::string& name) {
    return (name == "i" || is_complex_function(name)) && !declares(problem, name);
  };
  return std::ranges::none_of(problem.parameters, is_parted) &&
         std::ranges::any_of(names_in(problem.equations, problem), is_complex);
}

}  // namespace

std::vector<std::string> doubtful_complex_fields(Problem problem) {
  std::vector<std::string> parted;
  for (auto& [name, formula] : problem.parameters) {
    if (std::ranges::count(problem.fields, name + "_re") == 0) continue;
    parted.push_back(name);
    formula = 0;
  }
  if (parted.empty()) return {};
  const Names names = names_in(problem.equations, problem);
  return names.contains("abs") && !names.contains("i") && !names.contains("conj")
             ? parted
             : std::vector<std::string>();
}

Problem in_real_fields(const Problem& problem, const std::vector<std::string>& symbolic) {
  // The reader says what is wrong with these.
  if (problem.fields.size() > bounds::fields || problem.equations.size() != problem.fields.size())
    return problem;
  Problem plain = problem;
  while (substitute_formula(plain, symbolic)) continue;
  return may_have_complex_fields(plain) ? with_parts(plain, complex_fields_of(plain, symbolic)) : plain;
}

}  // namespace triad
