#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <functional>
#include <iomanip>
#include <set>
#include <sstream>

#include "expression/lexer.hpp"
#include "io/input/source_text.hpp"
#include "io/text/words.hpp"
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

/// Rewrites typed TOML as strict TOML, line for line. Curly quotes become straight, and each bare value
/// becomes a string, so that 0.05 keeps its exact digits and 1/20 needs no quotes.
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

class TomlReader {
 public:
  explicit TomlReader(const SourceText& source) : source_(source) {}

  Problem read(const toml::table& root) {
    problem_.locations[""] = source_.at(0);
    read_table(root, "the problem", top_level_keys());
    if (!problem_.locations.contains("flow")) {
      throw InputError("the key 'flow' is missing: set it to one of " + join(flow_words(), ", "),
                       source_.at(0));
    }
    refuse_misplaced_keys();
    return std::move(problem_);
  }

 private:
  using Node = const toml::node&;
  using Keys = std::map<std::string, std::function<void(Node)>>;

  Keys top_level_keys() {
    static const std::vector<std::string> weights{"chebyshev", "uniform"};
    static const std::vector<std::string> truth_values{"false", "true"};
    return {
        {"flow", [this](Node n) { problem_.flow = keyword<Flow>(n, flow_words()); }},
        {"force", [this](Node n) { problem_.force = list(n, &TomlReader::formula); }},
        {"viscosity", [this](Node n) { problem_.viscosity = formula(n); }},
        {"wavenumbers", [this](Node n) { problem_.wavenumbers = list(n, &TomlReader::formula); }},
        {"lengths", [this](Node n) { problem_.lengths = list(n, &TomlReader::formula); }},
        {"frequency", [this](Node n) { problem_.frequency = formula(n); }},
        {"flow_rate", [this](Node n) { problem_.flow_rate = formula(n); }},
        {"wall_velocity", [this](Node n) { problem_.wall_velocity = formula(n); }},
        {"weight", [this](Node n) { problem_.weight = keyword<Weight>(n, weights); }},
        {"travelling", [this](Node n) { problem_.travelling = keyword<bool>(n, truth_values); }},
        {"variables", [this](Node n) { problem_.variables = list(n, &TomlReader::text); }},
        {"equations", [this](Node n) { problem_.equations = list(n, &TomlReader::formula); }},
        {"fields", [this](Node n) { problem_.fields = list(n, &TomlReader::text); }},
        {"zero_mean", [this](Node n) { problem_.zero_mean = list(n, &TomlReader::text); }},
        {"quantities", [this](Node n) { read_formulas(n, "[quantities]", problem_.quantities); }},
        {"round", [this](Node n) { problem_.round = integer(n); }},
        {"parameters", [this](Node n) { read_formulas(n, "[parameters]", problem_.parameters); }},
        {"truncation", [this](Node n) { read_table(n, "[truncation]", truncation_keys()); }},
        {"walls", [this](Node n) { read_walls(n); }},
        {"symmetry", [this](Node n) { problem_.symmetries = list(n, &TomlReader::symmetry); }},
    };
  }

  Keys truncation_keys() {
    Truncation& truncation = problem_.truncation;
    return {
        {"max", [&](Node n) { truncation.max = integers(n); }},
        {"radius2", [&](Node n) { truncation.radius2 = integer(n); }},
        {"modes", [&](Node n) { read_modes(n); }},
        {"degree", [&](Node n) { truncation.degree = integers(n); }},
        {"harmonics", [&](Node n) { truncation.harmonics = integer(n); }},
    };
  }

  [[nodiscard]] Location where(Node node) const { return source_.at(node.source().begin.line); }

  [[nodiscard]] const toml::table& table(Node node, const std::string& what) const {
    if (!node.is_table())
      throw InputError(fmt::format("{} must be a table of keys, under its own heading", what), where(node));
    return *node.as_table();
  }

  /// Where a key belongs, if it is known but stands in the wrong table.
  std::string misplacement(const std::string& key) {
    if (top_level_keys().contains(key)) return "; it belongs above the first [heading]";
    if (truncation_keys().contains(key)) return "; it belongs under [truncation]";
    return key == "flip" || key == "shift" || key == "signs" ? "; it belongs under [[symmetry]]" : "";
  }

  void read_table(Node node, const std::string& what, const Keys& keys) {
    std::set<std::string> seen;
    for (const auto& [written, value] : table(node, what)) {
      key_ = lower_case(trim(written.str()));
      const Location location = source_.at(written.source().begin.line);
      if (!keys.contains(key_)) {
        std::vector<std::string> known;
        for (const auto& [name, reader] : keys) known.push_back(name);
        std::string hint = misplacement(key_);
        if (hint.empty()) hint = suggest(key_, known);
        if (keys.contains("flow") && value.is_value() && !hint.ends_with('?') && misplacement(key_).empty())
          hint = "; a value with a name of your own belongs under [parameters]";
        throw InputError(fmt::format("unknown key '{}' in {}{}", excerpt(written.str()), what, hint),
                         location);
      }
      if (!seen.insert(key_).second)
        throw InputError(fmt::format("the key '{}' is given twice", key_), location);
      problem_.locations[key_] = location;
      keys.at(key_)(value);
    }
  }

  void read_formulas(Node node, const std::string& what, std::map<std::string, Expression>& formulas) {
    for (const auto& [name, value] : table(node, what)) {
      key_ = name.str();
      if (const std::string hint = misplacement(lower_case(key_)); !value.is_value() && !hint.empty())
        throw InputError(fmt::format("'{}' stands under {}{}", key_, what, hint), where(value));
      formulas.emplace(key_, formula(value));
    }
  }

  void read_walls(Node node) {
    Walls& walls = problem_.walls.emplace();
    const auto into = [this](std::vector<Expression>& formulas) {
      return [this, &formulas](Node n) { formulas = list(n, &TomlReader::formula); };
    };
    read_table(node, "[walls]",
               {{"at", into(walls.at)},
                {"lower", into(walls.lower)},
                {"upper", into(walls.upper)},
                {"both", into(walls.both)}});
  }

  void read_modes(Node node) {
    Truncation& truncation = problem_.truncation;
    if (!node.is_table()) {
      truncation.modes = list(node, &TomlReader::integers);
      return;
    }
    for (const auto& [field, modes] : *node.as_table())
      truncation.field_modes.emplace(field.str(), list(modes, &TomlReader::integers));
  }

  /// A key below a heading belongs to it, so a key typed at the end of a file can become an unused parameter.
  void refuse_misplaced_keys() {
    std::string formulas;
    const auto note = [&](const Expression& formula) { formulas += lower_case(formula.text()) + ' '; };
    for (const auto* list : {&problem_.force, &problem_.equations, &problem_.wavenumbers, &problem_.lengths})
      std::ranges::for_each(*list, note);
    for (const auto* single :
         {&problem_.viscosity, &problem_.frequency, &problem_.wall_velocity, &problem_.flow_rate})
      note(single->value_or(""));
    for (const auto* table : {&problem_.parameters, &problem_.quantities}) {
      for (const auto& [name, value] : *table) note(value);
    }
    const Walls walls = problem_.walls.value_or(Walls());
    for (const auto* list : {&walls.at, &walls.lower, &walls.upper, &walls.both})
      std::ranges::for_each(*list, note);
    if (!problem_.walls) formulas += "walls ";
    if (problem_.fields.empty())
      formulas += "fields zero_mean quantities";  // They mean nothing to other flows.
    for (const Keys& keys : {top_level_keys(), truncation_keys()}) {
      for (const auto& [name, value] : problem_.parameters) {
        const std::string key = lower_case(name);
        if (!keys.contains(key) || formulas.find(key) != std::string::npos) continue;
        throw InputError(
            fmt::format("'{}' stands under [parameters], where it has no effect{}", key, misplacement(key)),
            value.where());
      }
    }
  }

  Symmetry symmetry(Node node) {
    Symmetry result;
    result.where = where(node);
    read_table(node, "[[symmetry]]",
               {{"flip",
                 [&](Node n) {
                   result.flip = integers(n);
                   result.where = where(n);
                 }},
                {"signs", [&](Node n) { result.signs = integers(n); }},
                {"shift", [&](Node n) { result.shift = list(n, &TomlReader::formula); }}});
    return result;
  }

  std::string text(Node node) {
    if (node.is_integer()) return std::to_string(node.as_integer()->get());
    if (!node.is_string())
      throw InputError(fmt::format("'{}' needs a single value here", excerpt(key_)), where(node));
    return std::string(trim(node.as_string()->get()));
  }

  Expression formula(Node node) { return {text(node), where(node)}; }

  int integer(Node node) {
    const Gaussian value = parse_number(formula(node));
    if (!value.is_real() || value.re().get_den() != 1)
      throw InputError(fmt::format("'{}' needs whole numbers", key_), where(node));
    if (!value.re().get_num().fits_sint_p())
      throw InputError(fmt::format("'{}' is far over its limit", key_), where(node));
    return static_cast<int>(value.re().get_num().get_si());
  }

  std::vector<int> integers(Node node) { return list(node, &TomlReader::integer); }

  /// Returns the position of the value among the choices, as an enumerator or a truth value.
  template <class Choice>
  Choice keyword(Node node, const std::vector<std::string>& choices) {
    const std::string word = text(node);
    const auto found = std::ranges::find(choices, lower_case(word));
    if (found == choices.end()) {
      throw InputError(fmt::format("'{}' cannot be '{}'{}", key_, excerpt(word), suggest(word, choices)),
                       where(node));
    }
    return static_cast<Choice>(found - choices.begin());
  }

  /// A single value counts as a list of one.
  template <class Value>
  std::vector<Value> list(Node node, Value (TomlReader::*read_one)(Node)) {
    if (!node.is_array()) return {(this->*read_one)(node)};
    std::vector<Value> values;
    for (Node entry : *node.as_array()) values.push_back((this->*read_one)(entry));
    return values;
  }

  const SourceText& source_;
  Problem problem_;
  std::string key_;  ///< The key being read, for messages.
};

}  // namespace

Problem read_toml_problem(const SourceText& source) {
  toml::table root;
  try {
    root = toml::parse(TomlRewriter(source).run());
  } catch (const toml::parse_error& error) {
    // The parser has seen quotes that the user did not type, so what it "saw" would mislead.
    const std::string_view description = error.description();
    throw InputError("this is not valid TOML: " + printable(description.substr(0, description.find(", saw"))),
                     source.at(error.source().begin.line));
  }
  return TomlReader(source).read(root);
}

}  // namespace triad
