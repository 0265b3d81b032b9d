#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "triad/number.hpp"
#include "triad/problem.hpp"

namespace triad {

struct Token {
  enum class Kind { number, name, symbol, end };
  Kind kind = Kind::end;
  std::string text;  ///< A symbol is one of + - * / ^ ( ) or a comma.

  [[nodiscard]] bool is(char symbol) const { return kind == Kind::symbol && text[0] == symbol; }
};

/// Splits a formula, mapping typographic signs and superscripts to ASCII. The last token has kind `end`.
[[nodiscard]] std::vector<Token> tokenize(const Expression& formula, bool with_commas = false);
/// The exact value of a number token.
[[nodiscard]] Rational number_value(const Token& token, const Expression& formula);
/// Whether the text would be read as a single name.
[[nodiscard]] bool is_name(std::string_view text);
/// Whether the whole text is a day of the calendar that would pass for two subtractions or divisions.
[[nodiscard]] bool is_date(std::string_view text);
constexpr std::string_view date_for_a_number =
    "this is a date, not a number; if it is meant as arithmetic, put spaces around its signs";
constexpr std::string_view ambiguous_comma =
    "a comma in a number is ambiguous: write decimals with a point, as in 0.05, and no thousands separator";
/// An error about a formula, which it quotes if no line of a file shows it.
[[nodiscard]] InputError formula_error(const std::string& cause, const Expression& formula);

}  // namespace triad
