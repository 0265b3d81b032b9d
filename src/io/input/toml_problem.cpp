#include <fmt/format.h>
#include <toml++/toml.h>

#include <functional>
#include <set>

#include "expression/lexer.hpp"
#include "io/input/source_text.hpp"
#include "io/text/words.hpp"

namespace triad {
namespace {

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
    return {
        {"flow", [this](Node n) { problem_.flow = static_cast<Flow>(keyword(n, flow_words())); }},
        {"force", [this](Node n) { problem_.force = list(n, &TomlReader::formula); }},
        {"viscosity", [this](Node n) { problem_.viscosity = formula(n); }},
        {"wavenumbers", [this](Node n) { problem_.wavenumbers = list(n, &TomlReader::formula); }},
        {"lengths", [this](Node n) { problem_.lengths = list(n, &TomlReader::formula); }},
        {"frequency", [this](Node n) { problem_.frequency = formula(n); }},
        {"wall_velocity", [this](Node n) { problem_.wall_velocity = formula(n); }},
        {"weight",
         [this](Node n) {
           problem_.weight = static_cast<Weight>(keyword(n, {"chebyshev", "uniform"}));
         }},
        {"travelling",
         [this](Node n) {
           problem_.travelling = keyword(n, {"false", "true"}) == 1;
         }},
        {"variables", [this](Node n) { problem_.variables = list(n, &TomlReader::text); }},
        {"equations", [this](Node n) { problem_.equations = list(n, &TomlReader::formula); }},
        {"fields", [this](Node n) { problem_.fields = list(n, &TomlReader::text); }},
        {"zero_mean", [this](Node n) { problem_.zero_mean = list(n, &TomlReader::text); }},
        {"quantities", [this](Node n) { read_formulas(n, "[quantities]", problem_.quantities); }},
        {"round", [this](Node n) { problem_.round = integer(n); }},
        {"parameters", [this](Node n) { read_formulas(n, "[parameters]", problem_.parameters); }},
        {"truncation", [this](Node n) { read_table(n, "[truncation]", truncation_keys()); }},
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
    for (const auto* single : {&problem_.viscosity, &problem_.frequency, &problem_.wall_velocity})
      note(single->value_or(""));
    for (const auto* table : {&problem_.parameters, &problem_.quantities}) {
      for (const auto& [name, value] : *table) note(value);
    }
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

  /// The position of the value among the choices.
  std::size_t keyword(Node node, const std::vector<std::string>& choices) {
    const std::string word = text(node);
    const auto found = std::ranges::find(choices, lower_case(word));
    if (found == choices.end()) {
      throw InputError(fmt::format("'{}' cannot be '{}'{}", key_, excerpt(word), suggest(word, choices)),
                       where(node));
    }
    return static_cast<std::size_t>(found - choices.begin());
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
    root = toml::parse(to_strict_toml(source));
  } catch (const toml::parse_error& error) {
    // The parser has seen quotes that the user did not type, so what it "saw" would mislead.
    const std::string_view description = error.description();
    throw InputError("this is not valid TOML: " + printable(description.substr(0, description.find(", saw"))),
                     source.at(error.source().begin.line));
  }
  return TomlReader(source).read(root);
}

}  // namespace triad
