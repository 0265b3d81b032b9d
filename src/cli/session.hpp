#pragma once

#include <CLI/CLI.hpp>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "triad/triad.hpp"
#include "watchdog.hpp"

namespace triad::cli {

/// A command, and the arguments that its own options fill.
template <class Arguments>
struct Command {
  CLI::App& app;
  Arguments& arguments;
};

/// The options that commands share, and what follows from them: the problem, the limits and the output.
class Session {
 public:
  explicit Session(Cluster* cluster) { solve_.cluster = cluster; }

  /// Adds a command with a problem file and the common options. `run` is called once they are parsed.
  CLI::App& add_command(CLI::App& program, const std::string& name, const std::string& description,
                        const std::string& example, std::function<void()> run);
  /// The same for a command with arguments of its own, which live as long as the program.
  template <class Arguments>
  Command<Arguments> add_command(CLI::App& program, const std::string& name, const std::string& description,
                                 const std::string& example, void (*run)(Session&, const Arguments&)) {
    const auto arguments = std::make_shared<Arguments>();
    return {
        add_command(program, name, description, example, [this, run, arguments] { run(*this, *arguments); }),
        *arguments};
  }
  /// A file to be read, named after the problem.
  void add_second_file(CLI::App& command, const std::string& name, const std::string& description);
  void add_json_flag(CLI::App& command);
  void add_algorithm_option(CLI::App& command);
  void add_symbolic_option(CLI::App& command);
  void add_solver_options(CLI::App& command);
  void add_certificate_option(CLI::App& command);
  void add_report_option(CLI::App& command);
  void add_range_options(CLI::App& command);
  void add_solution_option(CLI::App& command);
  /// Names saved states, as the second file.
  CLI::Option* add_from_option(CLI::App& command, const std::string& description);
  /// An option that names a file to be written. It is checked before any work is done.
  void add_file_option(CLI::App& command, const std::string& name, std::string& file,
                       const std::string& description);

  [[nodiscard]] const std::string& file() const { return file_; }
  [[nodiscard]] const std::string& second_file() const { return second_file_; }
  [[nodiscard]] Problem problem();
  [[nodiscard]] Limits limits();
  [[nodiscard]] EquationOptions equation_options() { return {symbolic_, limits()}; }
  [[nodiscard]] PolynomialSystem system() { return equations(problem(), equation_options()); }
  [[nodiscard]] SolveOptions solve_options();
  [[nodiscard]] GroebnerOptions groebner_options();
  [[nodiscard]] ParameterRange range() const;
  /// The one that `--solution` names; without it, the only one, or the first if `first_by_default`.
  [[nodiscard]] std::size_t chosen_position(const Result& result, bool first_by_default);
  [[nodiscard]] const Solution& chosen(const Result& result, bool first_by_default) {
    return result.solutions[chosen_position(result, first_by_default)];
  }
  /// The position that `--solution` names, if it is given.
  [[nodiscard]] std::optional<std::size_t> named_position() const {
    return solution_ > 0 ? std::optional(solution_ - 1) : std::nullopt;
  }

  [[nodiscard]] bool has_assignments() const { return !assignments_.empty(); }
  /// Also true if the output file's name ends that way.
  [[nodiscard]] bool wants_json() const { return json_ || output_ends_with(".json"); }
  [[nodiscard]] bool output_ends_with(std::string_view ending) const {
    return !json_ && CLI::detail::to_lower(output_).ends_with(ending);
  }
  void warn(const std::vector<std::string>& warnings);
  void emit(const std::string& text);
  void emit_equations(const PolynomialSystem& system, Format format);
  /// Emits the JSON or the text of what `to_json` and `to_text` both take.
  template <class... Parts>
  void emit_either(const Parts&... parts) {
    emit(wants_json() ? to_json(parts...) : to_text(parts...));
  }

  /// Emits the answer and its report. If a limit stops the work, emits what is known and rethrows.
  template <class Answer>
  void answer(const Problem& problem, const std::function<Answer()>& compute,
              const std::function<void(const Answer&)>& show) {
    const auto finish = [&](const Answer& found) {
      if (watchdog_) watchdog_->note_answer();
      show(found);
      if (!report_.empty()) write_file(report_, to_html(problem, found));
    };
    try {
      finish(compute());
    } catch (const Stopped<Answer>& stopped) {
      finish(stopped.partial());
      throw;
    }
  }

  /// Ends a progress line, before anything else is written to the terminal.
  void clear_progress();

 private:
  void check_output_ending(const CLI::App& command) const;
  void begin();
  void check_written_files() const;
  void show_progress(const Progress& progress);

  std::string file_;
  std::string second_file_;
  std::vector<std::string> assignments_;
  std::string output_;
  std::string report_;
  std::string checkpoint_;
  std::string certificate_;
  std::vector<const std::string*> written_files_;
  bool json_ = false;
  bool quiet_ = false;
  std::vector<std::string> symbolic_;
  std::string parameter_;
  std::string range_;
  std::size_t solution_ = 0;
  SolveOptions solve_;
  std::optional<Watchdog> watchdog_;
  std::vector<std::string> said_;
  std::chrono::steady_clock::time_point start_;
  Seconds next_progress_{1};
  bool progress_on_line_ = false;
};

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

/// Splits NAME=VALUE. Throws `InputError`, naming the option, if there is no '='.
[[nodiscard]] std::pair<std::string, std::string> split_assignment(const std::string& assignment,
                                                                   const std::string& option);
/// The position of an equation given by its number from 1 or, in a square system, by the name of its unknown.
[[nodiscard]] std::size_t equation_position(const PolynomialSystem& system, const std::string& label);
void add_format_option(CLI::App& command, Format& format);

}  // namespace triad::cli
