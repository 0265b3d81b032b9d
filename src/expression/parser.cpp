#include <fmt/format.h>

#include <algorithm>

#include "expression/evaluator.hpp"
#include "support/bounds.hpp"
#include "support/text.hpp"

namespace triad {
namespace {

/// An error that already names its formula, so the formulas around it leave it alone.
struct FormulaError : InputError {
  explicit FormulaError(const InputError& error) : InputError(error) {}
};

}  // namespace

/// The grammar of formulas. It evaluates as it reads.
class Parser {
 public:
  Parser(Evaluator& evaluator, const Expression& formula, Scope scope)
      : evaluator_(evaluator),
        formula_(formula),
        scope_(scope),
        tokens_(tokenize(formula, scope == Scope::fields)) {
    arithmetic_.allow(2 * tokens_.size());
  }

  [[nodiscard]] WaveSum run() {
    if (peek().kind == Token::Kind::end) throw InputError("the formula is empty");
    WaveSum value = sum();
    if (peek().kind != Token::Kind::end) throw unexpected();
    return value;
  }

 private:
  [[nodiscard]] const Token& peek(std::size_t ahead = 0) const {
    return tokens_[std::min(position_ + ahead, tokens_.size() - 1)];
  }

  bool accept(char symbol) {
    if (!peek().is(symbol)) return false;
    ++position_;
    return true;
  }

  [[nodiscard]] InputError unexpected() const {
    if (peek().kind == Token::Kind::end) return InputError("the formula ends too soon");
    if (peek().is(',') && peek(1).kind == Token::Kind::number)
      return InputError(std::string(ambiguous_comma));
    if (peek().kind == Token::Kind::number) {
      return InputError(fmt::format("an operator is missing before {}", excerpt(peek().text)));
    }
    return InputError(fmt::format("unexpected '{}'", excerpt(peek().text)));
  }

  [[nodiscard]] WaveSum sum() {
    // Partial sums of equal rank are merged like a binary counter, so a long sum costs n log n.
    std::vector<WaveSum> partial;
    const auto merge_last = [&] {
      WaveSum last = std::move(partial.back());
      partial.pop_back();
      partial.back() = arithmetic_.add(std::move(partial.back()), std::move(last));
    };
    std::size_t count = 0;
    do {
      partial.push_back(product());  // A leading sign is read as part of the product.
      for (std::size_t carry = ++count; carry % 2 == 0; carry /= 2) merge_last();
    } while (peek().is('+') || peek().is('-'));
    while (partial.size() > 1) merge_last();
    return std::move(partial.front());
  }

  [[nodiscard]] WaveSum product() {
    WaveSum value = signed_power();
    bool after_division = false;
    while (true) {
      if (accept('/')) {
        value = arithmetic_.multiply(value, evaluator_.reciprocal(signed_power()));
        after_division = true;
        continue;
      }
      if (!accept('*')) {
        if (peek().kind != Token::Kind::name && !peek().is('(')) return value;
        if (after_division) {
          throw InputError("a product without '*' after '/' is ambiguous: for 1/2x write (1/2)*x or 1/(2*x)");
        }
      }
      value =
          arithmetic_.multiply(evaluator_.as_factor(std::move(value)), evaluator_.as_factor(signed_power()));
      after_division = false;
    }
  }

  [[nodiscard]] WaveSum signed_power() {
    // Every recursion of the grammar passes through here. An error abandons the evaluator with its depth.
    if (++evaluator_.depth_ > bounds::nesting) {
      throw InputError(
          fmt::format("the formula is nested more than {} deep, which is the limit", bounds::nesting));
    }
    WaveSum value;
    if (accept('-')) {
      value = arithmetic_.multiply(WaveSum(-1), signed_power());
    } else if (accept('+')) {
      value = signed_power();
    } else {
      value = atom();
      if (accept('^')) value = evaluator_.raise(evaluator_.as_factor(std::move(value)), signed_power());
    }
    --evaluator_.depth_;
    return value;
  }

  [[nodiscard]] WaveSum atom() {
    if (peek().kind == Token::Kind::number) return number();
    if (peek().is('(')) return parenthesised();
    if (peek().kind != Token::Kind::name) throw unexpected();
    const std::string& name = tokens_[position_++].text;
    const std::string lower = lower_case(name);
    const bool is_function = lower == "sin" || lower == "cos" || lower == "exp" || lower == "sqrt";
    if (is_function && !evaluator_.is_declared(name)) return function_call(lower);
    if (scope_ == Scope::fields && is_derivative_name(lower) && !evaluator_.is_declared(name))
      return derivative_call(lower);
    if (scope_ == Scope::fields && is_complex_function(lower) && peek().is('(') &&
        !evaluator_.is_declared(name))
      return complex_call(lower);
    return evaluator_.value_of(name, scope_);
  }

  [[nodiscard]] WaveSum number() {
    const Token& token = tokens_[position_++];
    if (const std::size_t marker = token.text.find_first_of("eE"); marker != std::string::npos) {
      // With a name e, 2e-3 could be 2*e - 3; with a name e1, 2e1 could be 2*e1.
      const std::string name = token.text.substr(marker, token.text.find_first_of("+-") - marker);
      if ((scope_ == Scope::equation || scope_ == Scope::fields) && evaluator_.is_declared(name)) {
        throw InputError(
            fmt::format("{} is ambiguous, because '{}' is a name here: write '*' or a power of 10",
                        excerpt(token.text), excerpt(name)));
      }
    }
    WaveSum value(Gaussian(number_value(token, formula_)));
    arithmetic_.spend_on_copy(value);
    return value;
  }

  [[nodiscard]] WaveSum parenthesised() {
    ++position_;
    WaveSum value = sum();
    if (peek().kind == Token::Kind::end) throw InputError("a '(' is not closed");
    if (!accept(')')) throw unexpected();
    return value;
  }

  [[nodiscard]] WaveSum derivative_call(const std::string& name) {
    if (!accept('('))
      throw InputError(fmt::format("'{0}' needs its argument in parentheses, as in {0}(u)", name));
    WaveSum value = sum();
    const WaveSum times = accept(',') ? sum() : WaveSum(1);
    if (peek().kind == Token::Kind::end) throw InputError("a '(' is not closed");
    if (!accept(')')) throw unexpected();
    return evaluator_.differentiate(name, std::move(value), times);
  }

  /// Every variable is real, so only coefficients and waves are conjugated.
  [[nodiscard]] WaveSum complex_call(const std::string& function) {
    const WaveSum argument = parenthesised();
    if (function == "conj") return argument.conjugate();
    if (function != "abs") {
      const WaveSum half = arithmetic_.multiply(
          argument, WaveSum(Gaussian(1) / (function == "real" ? Gaussian(2) : Gaussian(0, 2))));
      return arithmetic_.add(half, half.conjugate());
    }
    const WaveSum exponent = accept('^') ? signed_power() : WaveSum(1);
    const Gaussian half = exponent.constant().value_or(1) / 2;
    if (half.re().get_den() != 1 && !argument.constant())
      throw InputError("abs needs an even power, as in abs(A)^2: the terms must be polynomials");
    return evaluator_.raise(arithmetic_.multiply(argument, argument.conjugate()),
                            arithmetic_.multiply(exponent, WaveSum(Gaussian(Rational(1, 2)))));
  }

  [[nodiscard]] WaveSum function_call(const std::string& function) {
    std::optional<WaveSum> exponent;  // As in sin^2(x).
    if (peek().is('^') && peek(1).kind == Token::Kind::number) {
      ++position_;
      exponent = number();
    }
    if (!peek().is('('))
      throw InputError(fmt::format("'{0}' needs its argument in parentheses, as in {0}(x)", function));
    const std::size_t opening = position_;
    const WaveSum argument = parenthesised();
    const auto exact_argument = [&] {
      if ((scope_ != Scope::force && scope_ != Scope::fields) || evaluator_.exact_ ||
          !evaluator_.problem_.round)
        return WaveSum(argument);
      arithmetic_.allow(2 * (position_ - opening));
      position_ = opening;
      return evaluator_.exactly([&] { return parenthesised(); });
    };
    const WaveSum value = function == "sqrt" ? evaluator_.raise(argument, WaveSum(Gaussian(Rational(1, 2))))
                                             : evaluator_.call(function, argument, exact_argument());
    return exponent ? evaluator_.raise(value, *exponent) : value;
  }

  Evaluator& evaluator_;
  BoundedArithmetic& arithmetic_ = evaluator_.arithmetic_;
  const Expression& formula_;
  Scope scope_;
  std::vector<Token> tokens_;
  std::size_t position_ = 0;
};

WaveSum Evaluator::parse(const Expression& formula, Scope scope) {
  if (is_date(formula.text())) dates_.insert(formula.text());
  std::optional<Parser> parser;
  try {
    parser.emplace(*this, formula, scope);
    return parser->run();
  } catch (const FormulaError&) {
    throw;
  } catch (const InputError& error) {
    const bool located = !parser || error.line() > 0;
    throw FormulaError(located ? error : formula_error(error.what(), formula));
  }
}

bool is_complex_function(std::string_view name) {
  return name == "conj" || name == "abs" || name == "real" || name == "imag";
}

}  // namespace triad
