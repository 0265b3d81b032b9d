#include "expression/lexer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>

#include "support/bounds.hpp"
#include "support/text.hpp"

namespace triad {
namespace {

bool is_letter(char32_t c) {
  const bool latin = c >= 0xC0 && c <= 0x24F && c != U'×' && c != U'÷';
  const bool greek_or_cyrillic = c >= 0x391 && c <= 0x4FF && c != U'π';
  return is_ascii_letter(c) || c == '_' || c == U'µ' || latin || greek_or_cyrillic;
}

bool continues_name(char32_t c) {
  return is_letter(c) || is_digit(c) || (c >= U'₀' && c <= U'₉');
}

/// The length of the name that starts the text, with any indices such as [1]; 0 if there is none.
std::size_t name_length(std::u32string_view text) {
  if (text.empty() || !is_letter(text[0])) return 0;
  const auto word_end = [&](std::size_t position) {
    while (position < text.size() && continues_name(text[position])) ++position;
    return position;
  };
  std::size_t length = word_end(0);
  while (text.substr(length).starts_with('[')) {
    const std::size_t closing = word_end(length + 1);
    if (closing == length + 1 || !text.substr(closing).starts_with(']')) break;
    length = closing + 1;
  }
  return length;
}

bool is_blank(char32_t c) {
  return std::u32string_view(U" \t\r\n\u00A0\u202F\uFEFF").find(c) != std::u32string_view::npos ||
         (c >= 0x2000 && c <= 0x200B);
}

/// The ASCII character that stands at the same place as `c` in `typed`, or 0.
char plain_form(char32_t c, std::u32string_view typed, std::string_view plain) {
  const std::size_t at = typed.find(c);
  return at == std::u32string_view::npos ? '\0' : plain[at];
}

char symbol_of(char32_t c) {
  return plain_form(c, U"+-*/^()−–‐‑×·⋅∗÷⁄", "+-*/^()----****//");
}

char superscript_of(char32_t c) {
  return plain_form(c, U"⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-");
}

std::u32string code_points(std::string_view text) {
  std::u32string codes;
  for (std::size_t position = 0; position < text.size();) codes += next_code_point(text, position);
  return codes;
}

class Lexer {
 public:
  Lexer(const Expression& formula, bool with_commas)
      : formula_(formula), with_commas_(with_commas), text_(code_points(formula.text())) {}

  std::vector<Token> run() {
    while (position_ < text_.size()) read_token();
    tokens_.emplace_back();
    return std::move(tokens_);
  }

 private:
  [[nodiscard]] char32_t peek(std::size_t ahead = 0) const {
    return position_ + ahead < text_.size() ? text_[position_ + ahead] : 0;
  }

  void add_symbol(char symbol) { tokens_.push_back({Token::Kind::symbol, std::string(1, symbol)}); }

  std::string take_while(bool (*belongs)(char32_t)) {
    std::string taken;
    while (belongs(peek())) append_code_point(taken, text_[position_++]);
    return taken;
  }

  void read_token() {
    const char32_t c = peek();
    if (is_digit(c) || (c == '.' && is_digit(peek(1)))) {
      read_number();
    } else if (is_letter(c)) {
      read_name();
    } else if (superscript_of(c) != 0) {
      read_superscript();
    } else {
      read_sign(c);
      ++position_;
    }
  }

  void read_name() {
    const std::size_t end = position_ + name_length(std::u32string_view(text_).substr(position_));
    std::string name;
    while (position_ < end) append_code_point(name, text_[position_++]);
    tokens_.push_back({Token::Kind::name, std::move(name)});
  }

  [[nodiscard]] bool between_digits() const {
    return position_ > 0 && is_digit(text_[position_ - 1]) && is_digit(peek(1));
  }

  void read_sign(char32_t c) {
    if (c == '*' && peek(1) == '*') {
      add_symbol('^');
      ++position_;
    } else if (symbol_of(c) != 0) {
      add_symbol(symbol_of(c));
    } else if (c == U'π' || c == U'√') {
      tokens_.push_back({Token::Kind::name, c == U'π' ? "π" : "sqrt"});
    } else if (c == ',' && with_commas_) {
      add_symbol(',');
    } else if (c == ',' && between_digits()) {
      throw formula_error(std::string(ambiguous_comma), formula_);
    } else if (c == ':' && between_digits()) {
      throw formula_error("this is a time or a date, not a number; write a ratio with '/'", formula_);
    } else if (c == '=') {
      throw formula_error("'=' has a place only in 'equations', and not in this formula", formula_);
    } else if (!is_blank(c)) {
      std::string shown;
      append_code_point(shown, c);
      throw formula_error(
          fmt::format("unexpected character '{}' (U+{:04X})", printable(shown), static_cast<unsigned>(c)),
          formula_);
    }
  }

  void read_number() {
    std::string number = take_while(is_digit);
    if (peek() == '.') {
      ++position_;
      number += '.' + take_while(is_digit);
    }
    const char sign = symbol_of(peek(1));
    const std::size_t sign_length = sign == '+' || sign == '-' ? 1 : 0;
    if ((peek() == 'e' || peek() == 'E') && is_digit(peek(1 + sign_length))) {
      number += static_cast<char>(peek());
      if (sign_length > 0) number += sign;
      position_ += 1 + sign_length;
      number += take_while(is_digit);
    }
    if (peek() == '.')
      throw formula_error(fmt::format("the number {} has a stray point, or is a date", excerpt(number)),
                          formula_);
    tokens_.push_back({Token::Kind::number, std::move(number)});
  }

  void read_superscript() {
    add_symbol('^');
    if (superscript_of(peek()) == '-') {
      add_symbol('-');
      ++position_;
    }
    std::string digits;
    while (is_digit(static_cast<char32_t>(superscript_of(peek()))))
      digits += superscript_of(text_[position_++]);
    if (digits.empty()) throw formula_error("a superscript needs digits", formula_);
    tokens_.push_back({Token::Kind::number, std::move(digits)});
  }

  const Expression& formula_;
  bool with_commas_;
  std::u32string text_;
  std::size_t position_ = 0;
  std::vector<Token> tokens_;
};

}  // namespace

bool is_date(std::string_view text) {
  constexpr std::size_t longest_date = 100;
  if (text.size() > longest_date) return false;
  std::string plain;
  for (const char32_t c : code_points(text))
    plain += is_digit(c) ? static_cast<char>(c) : is_blank(c) ? ' ' : symbol_of(c);
  const char separator = plain.find('/') == std::string::npos ? '-' : '/';
  const std::vector<std::string> fields = split(trim(plain), separator);
  const auto is_field = [](const std::string& field) {
    return !field.empty() && field.size() <= 4 && field.find_first_not_of("0123456789") == std::string::npos;
  };
  if (fields.size() != 3 || !std::ranges::all_of(fields, is_field)) return false;
  const auto within = [&](std::size_t j, int low, int high) {
    return std::stoi(fields[j]) >= low && std::stoi(fields[j]) <= high;
  };
  const auto is_day = [&](std::size_t month, std::size_t day) {
    return within(month, 1, 12) && within(day, 1, 31);
  };
  // Nobody pads a number with a zero in arithmetic.
  const bool padded =
      std::ranges::any_of(fields, [](const std::string& f) { return f.size() == 2 && f[0] == '0'; });
  const auto is_year = [&](std::size_t j) {
    return within(j, 1900, 2099) || (padded && fields[j].size() % 2 == 0);
  };
  const bool toml =
      separator == '-' && fields[0].size() == 4 && fields[1].size() == 2 && fields[2].size() == 2;
  return ((toml || is_year(0)) && is_day(1, 2)) || (is_year(2) && (is_day(0, 1) || is_day(1, 0)));
}

std::vector<Token> tokenize(const Expression& formula, bool with_commas) {
  return Lexer(formula, with_commas).run();
}

Rational number_value(const Token& token, const Expression& formula) {
  const std::size_t marker = token.text.find_first_of("eE");
  std::string digits = token.text.substr(0, marker);
  long exponent = marker == std::string::npos ? 0 : std::strtol(&token.text[marker + 1], nullptr, 10);
  const auto limit = static_cast<long>(bounds::number_digits);
  if (digits.size() > bounds::number_digits || exponent > limit || exponent < -limit) {
    throw formula_error(fmt::format("a number is over the limit of {} digits", limit), formula);
  }
  if (const std::size_t point = digits.find('.'); point != std::string::npos) {
    digits.erase(point, 1);
    exponent -= static_cast<long>(digits.size() - point);
  }
  Integer scale;
  mpz_ui_pow_ui(scale.get_mpz_t(), 10, static_cast<unsigned long>(std::labs(exponent)));
  const Integer mantissa(digits, 10);
  return exponent >= 0 ? Rational(mantissa * scale) : fraction(mantissa, scale);
}

bool is_name(std::string_view text) {
  const std::u32string codes = code_points(text);
  return !codes.empty() && name_length(codes) == codes.size();
}

InputError formula_error(const std::string& cause, const Expression& formula) {
  if (formula.where().line > 0) return InputError(cause, formula.where());
  return InputError(fmt::format("in \"{}\": {}", excerpt(formula.text()), cause), formula.where());
}

}  // namespace triad
