#pragma once

#include <CLI/CLI.hpp>
#include <map>
#include <string>
#include <vector>

#include "triad/triad.hpp"

// From the words of a command line to values. What cannot be read throws `InputError`.
namespace triad::cli {

[[nodiscard]] Seconds parse_seconds(const std::string& text);
[[nodiscard]] std::size_t parse_bytes(const std::string& text);
[[nodiscard]] Rational parse_real(const std::string& text, const std::string& option);
/// From numbers and runs such as "2-5, 9", as the tables print them, to positions from 0.
[[nodiscard]] std::vector<std::size_t> parse_positions(const std::string& text);
/// Splits NAME=VALUE.
[[nodiscard]] std::pair<std::string, std::string> split_assignment(const std::string& assignment,
                                                                   const std::string& option);
/// The position of an equation given by its number from 1 or, in a square system, by the name of its unknown.
[[nodiscard]] std::size_t equation_position(const PolynomialSystem& system, const std::string& label);

/// For an option that takes whole numbers. Without it, 010 would be octal and -1 would wrap.
[[nodiscard]] CLI::Validator decimal(bool signed_too = false);
/// The arguments in the reverse order in which CLI11 takes them. A file that follows a list of values, which
/// would swallow it, is put before the options.
[[nodiscard]] std::vector<std::string> arguments_to_parse(const CLI::App& program,
                                                          std::span<char* const> words);

/// An option that takes one of a few words, in any letter case.
template <class Choice, class Target>
CLI::Option* add_choice(CLI::App& command, const std::string& name, Target& target,
                        const std::vector<std::pair<std::string, Choice>>& choices,
                        const std::string& description) {
  std::vector<std::string> words;
  words.reserve(choices.size());
  for (const auto& choice : choices) words.push_back(choice.first);
  const auto store = [&target, table = std::map(choices.begin(), choices.end())](const std::string& word) {
    target = table.at(word);
  };
  return command.add_option_function<std::string>(name, store, description)
      ->transform(CLI::IsMember(words, CLI::ignore_case).description(""))
      ->type_name(CLI::detail::join(words, "|"));
}

void add_format_option(CLI::App& command, Format& format);

}  // namespace triad::cli
