#include <fmt/format.h>

#include <algorithm>
#include <iomanip>
#include <sstream>

#include "expression/lexer.hpp"
#include "io/input/source_text.hpp"
#include "support/bounds.hpp"

namespace triad {
namespace {

bool is_curly_quote(char32_t c) {
  return std::u32string_view(U"“”„‟‘’‚«»″").find(c) != std::u32string_view::npos;
}

bool is_space(char32_t c) {
  return c == ' ' || c == '\t' || c == 0xA0 || c == 0x202F || c == 0x3000 || (c >= 0x2000 && c <= 0x200B);
}

std::string basic_string(std::string_view text) {
  return (std::ostringstream() << std::quoted(text)).str();
}

class TomlRewriter {
 public:
  explicit TomlRewriter(const SourceText& source) : source_(source), text_(source.text) {}

  std::string run() {
    while (position_ < text_.size()) step();
    return std::move(output_);
  }

 private:
  [[nodiscard]] char32_t peek() const {
    std::size_t position = position_;
    return position < text_.size() ? next_code_point(text_, position) : U'\n';
  }

  std::string_view take() {
    const std::size_t start = position_;
    next_code_point(text_, position_);
    return text_.substr(start, position_ - start);
  }

  /// The bracket that closes an index, as in u[1], ends nothing.
  template <class IsEnd>
  std::string take_until(IsEnd is_end) {
    std::string taken;
    for (bool in_index = false; !is_end(peek()) || (in_index && peek() == ']');) {
      if (peek() == '[' || peek() == ']') in_index = peek() == '[';
      taken += take();
    }
    return taken;
  }

  [[nodiscard]] InputError error(const std::string& cause) const {
    return InputError(
        cause,
        source_.at(static_cast<std::size_t>(std::ranges::count(text_.substr(0, position_), '\n')) + 1));
  }

  void step() {
    const char32_t c = peek();
    if (c == '#') {
      while (peek() != '\n') take();
    } else if (is_space(c)) {
      take();
      output_ += ' ';
    } else if (c == '"' || c == '\'' || is_curly_quote(c)) {
      read_string(c);
    } else if (c < 0x80 &&
               std::string_view("\n=,[]{}").find(static_cast<char>(c)) != std::string_view::npos) {
      read_punctuation(c);
    } else if (in_value_) {
      read_bare_value();
    } else {
      read_bare_key();
    }
  }

  void read_punctuation(char32_t c) {
    if (c == '\n') key_parts_ = 0;
    if (c == '\n' && open_.empty()) in_value_ = false;
    if (c == '=') in_value_ = true;
    if (c == ',' && !open_.empty()) in_value_ = open_.back() == '[';
    if ((c == '[' || c == '{') && in_value_) {
      open_ += static_cast<char>(c);
      if (open_.size() > bounds::nesting)
        throw error(fmt::format("lists are nested deeper than the limit of {}", bounds::nesting));
      in_value_ = c == '[';
    }
    if ((c == ']' || c == '}') && !open_.empty()) {
      open_.pop_back();
      in_value_ = true;
    }
    if (c == '=' && open_.empty()) key_parts_ = 0;
    output_ += take();
  }

  /// Quotes a key, since TOML allows only ASCII in a bare one.
  void read_bare_key() {
    if (peek() == '.') {
      if (++key_parts_ > bounds::nesting)
        throw error(fmt::format("a key has more parts than the limit of {}", bounds::nesting));
      output_ += take();
      return;
    }
    std::string key(take());
    key += take_until([](char32_t c) {
      return is_space(c) || std::u32string_view(U"\n=.,]{}#\"'").find(c) != std::u32string_view::npos;
    });
    output_ += basic_string(key);
  }

  void read_string(char32_t opening) {
    const std::string_view triple = opening == '"' ? R"(""")" : "'''";
    if (text_.substr(position_).starts_with(triple)) {
      const std::size_t end = text_.find(triple, position_ + triple.size());
      if (end == std::string_view::npos) throw error("a quotation is not closed");
      output_ += text_.substr(position_, end + triple.size() - position_);
      position_ = end + triple.size();
      return;
    }
    take();
    // Editors pair straight and curly quotes at will, so either closes a string.
    const auto closes = [&](char32_t c) {
      return c == opening || is_curly_quote(c) || (is_curly_quote(opening) && (c == '"' || c == '\''));
    };
    std::string contents;
    while (!closes(peek())) {
      if (peek() == '\n') throw error("a quotation is not closed");
      if (peek() == '\\' && opening == '"') contents += take();
      if (peek() != '\n') contents += take();
    }
    take();
    output_ += opening == '"' ? '"' + contents + '"' : basic_string(contents);
  }

  void read_bare_value() {
    const std::u32string_view ends = open_.empty() ? U"\n#" : U"\n#,]}";
    std::string value(
        trim(take_until([&](char32_t c) { return ends.find(c) != std::u32string_view::npos; })));
    if (is_date(value)) throw error(std::string(date_for_a_number));
    if (is_digit(static_cast<char32_t>(value.back())) &&
        value.find_first_not_of("0123456789_+-.eE") == std::string::npos &&
        value.find_first_of("0123456789") <= 1 && !is_ascii_letter(static_cast<char32_t>(value.front()))) {
      std::erase(value, '_');  // TOML's own 1_000.
    }
    const bool other_base = value.starts_with("0x") || value.starts_with("0o") || value.starts_with("0b");
    output_ += other_base ? value : basic_string(value);
  }

  const SourceText& source_;
  std::string_view text_;
  std::size_t position_ = 0;
  std::string output_;
  std::string open_;  ///< The brackets and braces that are open within a value.
  bool in_value_ = false;
  std::size_t key_parts_ = 0;
};

}  // namespace

std::string to_strict_toml(const SourceText& source) {
  return TomlRewriter(source).run();
}

}  // namespace triad
