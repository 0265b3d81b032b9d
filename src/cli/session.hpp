#pragma once

#include <CLI/CLI.hpp>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "arguments.hpp"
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
  void add_solution_option(CLI::App& command, bool several = false);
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
  /// Those that `--solution` names; without it, the only one, or the first if `first_by_default`.
  [[nodiscard]] std::vector<std::size_t> chosen_positions(const Result& result, bool first_by_default);
  [[nodiscard]] const Solution& chosen(const Result& result, bool first_by_default) {
    return result.solutions[chosen_positions(result, first_by_default).front()];
  }
  [[nodiscard]] const std::vector<std::size_t>& named_positions() const { return positions_; }
  /// Reads a result, and repeats its warnings.
  [[nodiscard]] Result saved_result(const std::string& file);
  [[nodiscard]] Result solved(const Problem& problem) {
    return despite_outputs<Result>([&] { return solve(problem, solve_options()); });
  }

  [[nodiscard]] bool is_given(const char* option) const;
  /// Throws `InputError` if one of these options is given, since it would do nothing.
  void refuse(std::initializer_list<const char*> options, std::string_view when) const;
  void refuse_solver_options(std::string_view when, std::initializer_list<std::string_view> but = {}) const;
  /// That of `--format`, unless the output is JSON.
  [[nodiscard]] Format format(Format asked) const;

  [[nodiscard]] bool has_assignments() const { return !assignments_.empty(); }
  /// Also true if the output file's name ends that way.
  [[nodiscard]] bool wants_json() const { return json_ || output_ends_with(".json"); }
  [[nodiscard]] bool output_ends_with(std::string_view ending) const {
    return !json_ && CLI::detail::to_lower(output_).ends_with(ending);
  }
  void warn(const std::vector<std::string>& warnings);
  void note(const std::string& text);
  /// If the step is refused, the command goes on, and ends with that error.
  void attempt(const std::function<void()>& step);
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
      attempt([&] { show(found); });
      if (!report_.empty()) attempt([&] { write_file(report_, to_html(problem, found)); });
      report_failures();
    };
    try {
      finish(despite_outputs(compute));
    } catch (const Stopped<Answer>& stopped) {
      finish(stopped.partial());
      throw;
    }
  }

  /// Ends a progress line, before anything else is written to the terminal.
  void clear_progress();

 private:
  /// The answer, also if its checkpoint or its certificate could not be written.
  template <class Answer>
  [[nodiscard]] Answer despite_outputs(const std::function<Answer()>& compute) {
    try {
      return compute();
    } catch (const Unsaved<Answer>& unsaved) {
      failures_.emplace_back(unsaved.what());
      return unsaved.answer();
    }
  }
  void report_failures() const;
  void check_options() const;
  void check_output_ending() const;
  void begin();
  void check_written_files() const;
  void show_progress(const Progress& progress);

  const CLI::App* command_ = nullptr;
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
  std::vector<std::size_t> positions_;
  std::vector<std::string> failures_;
  SolveOptions solve_;
  std::optional<Watchdog> watchdog_;
  std::vector<std::string> said_;
  std::chrono::steady_clock::time_point start_;
  Seconds next_progress_{1};
  bool progress_on_line_ = false;
};

}  // namespace triad::cli
