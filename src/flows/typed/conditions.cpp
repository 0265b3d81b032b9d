#include <fmt/format.h>

#include "algebra/polynomial_tools.hpp"
#include "expression/lexer.hpp"
#include "flows/typed/fraction.hpp"
#include "flows/wall_conditions.hpp"
#include "support/bounds.hpp"

namespace triad {
namespace {

bool has_fields(const FieldTerm& term) {
  return !term.factors.empty();
}

bool is_product(const FieldTerm& term) {
  return term.factors.size() > 1;
}

/// The real part of a formula times a number, on a wall.
Fraction part_on_wall(const Fraction& formula, const Gaussian& factor, PlaceInY wall) {
  std::map<std::pair<std::vector<Jet>, Mode>, Polynomial> sums;
  for (const auto& [coefficient, factors, wave, power] : formula.terms) {
    const Polynomial half = coefficient * (factor / (wall == PlaceInY::lower && power % 2 == 1 ? -2 : 2));
    sums[{factors, wave}] += half;
    sums[{factors, negate_mode(wave)}] += conjugated(half);
  }
  Fraction part;
  for (auto& [key, sum] : sums) {
    if (!sum.is_zero()) part.terms.push_back({std::move(sum), key.first, key.second});
  }
  return part;
}

class ConditionReader {
 public:
  ConditionReader(Evaluator& evaluator, FlowSpec& spec) : evaluator_(evaluator), spec_(spec) {}

  /// Reads it only if it has products, or only if it has none.
  void read(const Expression& text, PlaceInY wall, bool with_products) {
    if (spec_.wall_conditions.size() >= bounds::wall_conditions)
      throw formula_error(
          fmt::format("there are more conditions than the limit of {}", bounds::wall_conditions), text);
    const Fraction whole =
        terms_of(evaluator_, spec_, evaluator_.evaluate_equation(text, Scope::fields), text);
    if (std::ranges::any_of(whole.terms, is_product) != with_products) return;
    const std::size_t before = spec_.wall_conditions.size();
    // One on a complex field is two.
    for (const Gaussian& factor : {Gaussian(1), -Gaussian::i()}) {
      Fraction part = part_on_wall(whole, factor, wall);
      std::erase_if(part.terms,
                    [&](const FieldTerm& term) { return is_product(term) && vanishes(term, wall); });
      if (std::ranges::any_of(part.terms, has_fields)) {
        add(part, text, wall);
      } else if (!part.terms.empty() && std::ranges::any_of(whole.terms, has_fields) && !factor.is_real()) {
        throw formula_error("a condition on real fields must be real", text);
      }
    }
    if (spec_.wall_conditions.size() == before)
      throw formula_error(fmt::format("this condition has no field on {}", wall_name(wall)), text);
  }

  [[nodiscard]] const Polynomial& amplitude() const { return amplitude_; }

 private:
  /// As 3 c^2 dy(c) does where dy(c) = 0.
  [[nodiscard]] bool vanishes(const FieldTerm& term, PlaceInY wall) const {
    return std::ranges::any_of(term.factors, [&](const Jet& jet) {
      return follows_from({wall, {{jet, 1}}}, spec_.wall_conditions, true);
    });
  }

  void add(Fraction& formula, const Expression& text, PlaceInY wall) {
    WallCondition condition{wall, {}, {}, text.where()};
    for (const FieldTerm& term : formula.terms) {
      for (const Jet& jet : term.factors) condition.jets[jet] = term.coefficient.terms()[0].coefficient;
    }
    const auto refuse = [&](std::string_view cause) {
      return formula_error(fmt::format("{} {}", condition_name(spec_, condition), cause), text);
    };
    for (const FieldTerm& term : formula.terms) {
      if (is_product(term)) throw refuse("must be linear in the fields");
      if (has_rate(term)) throw refuse("cannot have dt");
      if (has_fields(term) && term.wave != Mode{})
        throw refuse("needs coefficients that are constant along the wall");
    }
    if (!divide_through(formula, has_fields))
      throw refuse(
          "cannot have a parameter that varies or stays symbolic among its coefficients, because the basis "
          "would");
    for (const FieldTerm& term : formula.terms) {
      if (has_fields(term)) continue;
      const std::optional<Polynomial> right = exact_quotient(-term.coefficient, formula.denominator);
      if (right && amplitude_.is_zero()) amplitude_ = *right * (Gaussian(1) / right->terms()[0].coefficient);
      const std::optional<std::vector<Gaussian>> ratios =
          right ? ratios_of(std::vector{amplitude_, *right}) : std::nullopt;
      if (!ratios || !amplitude_.is_real()) throw symbolic_right_sides(text.where());
      condition.waves[term.wave] = (*ratios)[1];
    }
    spec_.wall_conditions.push_back(std::move(condition));
  }

  Evaluator& evaluator_;
  FlowSpec& spec_;
  Polynomial amplitude_;
};

}  // namespace

Polynomial read_conditions(const Walls& walls, Evaluator& evaluator, FlowSpec& spec) {
  ConditionReader reader(evaluator, spec);
  for (const PlaceInY wall : both_walls) {
    std::vector<Expression> texts = walls.both;
    std::ranges::copy(wall == PlaceInY::lower ? walls.lower : walls.upper, std::back_inserter(texts));
    for (const bool with_products : {false, true}) {
      for (const Expression& text : texts) reader.read(text, wall, with_products);
    }
  }
  return reader.amplitude();
}

InputError symbolic_right_sides(const Location& where) {
  return InputError(
      "a parameter that varies or stays symbolic must multiply all the right sides of the conditions and the "
      "constraints alike",
      where);
}

}  // namespace triad
