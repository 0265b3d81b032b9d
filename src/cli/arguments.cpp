#include "arguments.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cmath>
#include <set>

namespace triad::cli {

Seconds parse_seconds(const std::string& text) {
  char* end = nullptr;
  const double value = std::strtod(text.c_str(), &end);
  if (end == text.c_str() || !(value > 0) || (*end != '\0' && std::string_view(end) != "s")) {
    throw InputError(fmt::format("'{}' is not a time: give a positive number of seconds", text));
  }
  return Seconds(std::min(value, 1e9));
}

std::size_t parse_bytes(const std::string& text) {
  char* end = nullptr;
  const double value = std::strtod(text.c_str(), &end);
  const std::string unit = CLI::detail::to_lower(CLI::detail::trim_copy(end));
  const std::size_t power = unit.empty() ? 2 : std::string_view("bkmgt").find(unit[0]);
  const std::string rest = unit.empty() ? "" : unit.substr(1);
  if (!(value > 0) || power == std::string_view::npos || !(rest.empty() || rest == "b" || rest == "ib")) {
    throw InputError(fmt::format("'{}' is not an amount of memory: write it as 500M or 2G", text));
  }
  return static_cast<std::size_t>(std::min(std::ldexp(value, 10 * static_cast<int>(power)), 1e18));
}

Rational parse_real(const std::string& text, const std::string& option) {
  const Gaussian value = parse_number({text, {option, 0, ""}});
  if (!value.is_real()) throw InputError(fmt::format("{} takes real numbers, and not '{}'", option, text));
  return value.re();
}

ParameterRange parse_range(const std::string& name, const std::string& text, const std::string& option) {
  const std::vector<std::string> ends = CLI::detail::split(text, ':');
  if (ends.size() != 2)
    throw InputError(fmt::format("{} takes LO:HI, such as 1/10:2, and not '{}'", option, text));
  return {name, parse_real(ends[0], option), parse_real(ends[1], option)};
}

std::vector<std::size_t> parse_positions(const std::string& text) {
  constexpr std::size_t most_solutions = 2'000'000;
  const auto number = [&](const std::string& written) {
    std::string digits = CLI::detail::trim_copy(written);
    if (digits.starts_with('+')) digits.erase(0, 1);
    std::size_t value = 0;
    const char* const end = digits.data() + digits.size();
    if (std::from_chars(digits.data(), end, value).ptr == end && value >= 1 && value <= most_solutions)
      return value;
    throw InputError(
        fmt::format("--solution takes numbers from 1 on, such as 3 or 2-5,9, and not '{}'", text));
  };
  std::set<std::size_t> positions;
  for (const std::string& run : CLI::detail::split(text, ',')) {
    const std::size_t dash = run.find('-');
    const auto [first, last] = std::minmax({number(run.substr(0, dash)), number(run.substr(dash + 1))});
    for (std::size_t k = first; k <= last; ++k) positions.insert(positions.end(), k - 1);
  }
  return {positions.begin(), positions.end()};
}

CLI::Validator decimal(bool signed_too) {
  const auto without_zeros = [signed_too](std::string& text) {
    CLI::detail::trim(text);
    const std::size_t first = text.starts_with('+') || text.starts_with('-') ? 1 : 0;
    while (text.size() > first + 1 && text[first] == '0' &&
           std::isdigit(static_cast<unsigned char>(text[first + 1])) != 0)
      text.erase(first, 1);
    return text.starts_with('-') && !signed_too ? text + " is negative" : std::string();
  };
  return {without_zeros, ""};
}

std::vector<std::string> arguments_to_parse(const CLI::App& program, std::span<char* const> words) {
  std::vector<std::string> arguments(words.begin(), words.end());
  const std::vector<const CLI::App*> named = program.get_subcommands(
      [&](const CLI::App* command) { return arguments.size() > 1 && command->get_name() == arguments[0]; });
  std::size_t values = 0;
  const CLI::Option* option = nullptr;
  for (std::size_t k = 1; !named.empty() && arguments[1].starts_with('-') && k < arguments.size(); ++k) {
    const std::string& word = arguments[k];
    std::error_code missing;
    if (word.starts_with('-')) {
      option = named[0]->get_option_no_throw(word.substr(0, word.find('=')));
      values = word.find('=') == std::string::npos ? 0 : 1;
    } else if (values++ > 0 && option != nullptr && option->get_allow_extra_args() &&
               std::filesystem::is_regular_file(word, missing)) {
      const auto file = arguments.begin() + static_cast<std::ptrdiff_t>(k);
      std::rotate(arguments.begin() + 1, file, file + 1);
    }
  }
  std::ranges::reverse(arguments);
  return arguments;
}

std::pair<std::string, std::string> split_assignment(const std::string& assignment,
                                                     const std::string& option) {
  const std::size_t equals = assignment.find('=');
  if (equals == std::string::npos)
    throw InputError(fmt::format("{} takes NAME=VALUE, and not '{}'", option, assignment));
  return {CLI::detail::trim_copy(assignment.substr(0, equals)), assignment.substr(equals + 1)};
}

Solution guess_of(const Problem& problem, const std::vector<std::string>& assignments) {
  Solution guess;
  if (assignments.empty()) return guess;
  const PolynomialSystem names{unknown_names(problem), {}, {}};
  guess.values.resize(names.unknowns.size());
  for (const std::string& assignment : assignments) {
    const auto [name, value] = split_assignment(assignment, "--guess");
    guess.values[names.index_of(name)].number = to_double(parse_real(value, "--guess"));
  }
  return guess;
}

std::size_t equation_position(const PolynomialSystem& system, const std::string& label) {
  const std::size_t count = system.polynomials.size();
  const bool numbered = !label.empty() && label.find_first_not_of("-0123456789") == std::string::npos;
  const std::size_t position =
      numbered ? std::strtoull(label.c_str(), nullptr, 10) - 1 : system.index_of(label);
  if (position >= count)
    throw InputError(fmt::format("there is no equation {}: they are numbered from 1 to {}", label, count));
  return position;
}

CLI::Option* add_list(CLI::App& command, const std::string& name, const std::string& type,
                      std::vector<std::string>& target, const std::string& description) {
  return command.add_option(name, target, description)->delimiter(',')->type_name(type);
}

CLI::Option* add_parsed(CLI::App& command, const std::string& name, const std::string& type,
                        const std::string& description,
                        const std::function<void(const std::string&)>& store) {
  return command.add_option_function<std::string>(name, store, description)->type_name(type);
}

}  // namespace triad::cli
