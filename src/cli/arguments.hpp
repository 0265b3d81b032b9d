#pragma once

#include <CLI/CLI.hpp>
#include <map>
#include <string>
#include <vector>

#include "triad/triad.hpp"

// These turn the words of a command line into values. What cannot be read throws `InputError`.
namespace triad::cli {

[[nodiscard]] Seconds parse_seconds(const std::string& text);
[[nodiscard]] std::size_t parse_bytes(const std::string& text);
[[nodiscard]] Rational parse_real(const std::string& text, const std::string& option);
[[nodiscard]] ParameterRange parse_range(const std::string& name, const std::string& text,
                                         const std::string& option);
/// Turns numbers and runs such as "2-5, 9", as the tables print them, into positions from 0.
[[nodiscard]] std::vector<std::size_t> parse_positions(const std::string& text);
/// Splits NAME=VALUE.
[[nodiscard]] std::pair<std::string, std::string> split_assignment(const std::string& assignment,
                                                                   const std::string& option);
/// The state with the unknowns that `--guess` names, and 0 for the others.
[[nodiscard]] Solution guess_of(const Problem& problem, const std::vector<std::string>& assignments);

/// The position of an equation given by its number from 1 or, in a square system, by the name of its unknown.
[[nodiscard]] std::size_t equation_position(const PolynomialSystem& system, const std::string& label);

/// Makes an option read whole numbers as decimal. Without it, 010 would be octal and -1 would wrap.
[[nodiscard]] CLI::Validator decimal(bool signed_too = false);
/// The arguments in the reverse order in which CLI11 takes them. A file that follows a list of values, which
/// would swallow it, is put before the options.
[[nodiscard]] std::vector<std::string> arguments_to_parse(const CLI::App& program,
                                                          std::span<char* const> words);

/// Adds an option that takes whole numbers. `type` stands for its value in the help.
template <class Target>
CLI::Option* add_whole(CLI::App& command, const std::string& name, const std::string& type, Target& target,
                       const std::string& description) {
  return command.add_option(name, target, description)->transform(decimal())->type_name(type);
}

template <class Target>
CLI::Option* add_real(CLI::App& command, const std::string& name, Target& target,
                      const std::string& description) {
  return command.add_option(name, target, description)->type_name("X");
}

/// Adds an option that takes words between commas.
CLI::Option* add_list(CLI::App& command, const std::string& name, const std::string& type,
                      std::vector<std::string>& target, const std::string& description);
/// Adds an option whose text is handed to `store`.
CLI::Option* add_parsed(CLI::App& command, const std::string& name, const std::string& type,
                        const std::string& description, const std::function<void(const std::string&)>& store);

/// Adds an option that takes one of a few words, in any letter case.
template <class Choice, class Target>
CLI::Option* add_choice(CLI::App& command, const std::string& name, Target& target,
                        const std::vector<std::pair<std::string, Choice>>& choices,
                        const std::string& description) {
  const auto store = [&target, table = std::map(choices.begin(), choices.end())](const std::string& word) {
    target = table.at(word);
  };
  const auto word_of = [](const auto& choice) { return choice.first; };
  return add_parsed(command, name, CLI::detail::join(choices, word_of, "|"), description, store)
      ->transform(CLI::IsMember(choices, CLI::ignore_case).description(""));
}

}  // namespace triad::cli
