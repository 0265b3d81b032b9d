#pragma once

#include <CLI/CLI.hpp>
#include <any>
#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "arguments.hpp"
#include "watchdog.hpp"

namespace triad::cli {

/// Options that mean the same to every command that takes them.
enum class Shared {
  algorithm,
  certificate,
  format,
  json,
  range,
  report,
  solver,
  symbolic,
  newton,
  checkpoint
};

/// The options that commands share, and what follows from them: the problem, the limits and the output.
class Session {
 public:
  explicit Session(Cluster* cluster) { solve_.cluster = cluster; }

  /// Adds a command with a problem file and the common options. `run` is called once they are parsed.
  CLI::App& add_command(CLI::App& program, const std::string& name, const std::string& description,
                        const std::string& example, std::function<void()> run);
  /// Keeps a value for a command's own option to fill, for as long as the program runs.
  template <class Value>
  [[nodiscard]] Value& argument(Value initial = {}) {
    return std::any_cast<Value&>(arguments_.emplace_back(std::move(initial)));
  }
  /// The help lists the options in the order in which they are added.
  void add_options(CLI::App& command, std::initializer_list<Shared> options);
  CLI::Option* add_solution_option(CLI::App& command, bool several = false);
  /// Adds the option that names a second file to be read. `--from` comes with those that choose a state of a
  /// diagram.
  CLI::Option* add_from_option(CLI::App& command, const std::string& description,
                               const std::string& name = "--from");
  /// An option that names a file to be written. It is checked before any work is done.
  void add_file_option(CLI::App& command, const std::string& name, std::string& file,
                       const std::string& description);

  [[nodiscard]] const std::string& file() const { return file_; }
  [[nodiscard]] const std::string& second_file() const { return second_file_; }
  /// The events that a command cannot start from, and leaves for a point beside them.
  enum class Avoided : std::uint8_t { none, singular_orbits, all_but_hopf };
  /// If a state of a diagram is chosen, the problem is at its value.
  [[nodiscard]] Problem problem(Avoided avoided = Avoided::none);
  [[nodiscard]] Limits limits();
  [[nodiscard]] EquationOptions equation_options() { return {symbolic_, limits()}; }
  [[nodiscard]] PolynomialSystem system() { return equations(problem(), equation_options()); }
  [[nodiscard]] SolveOptions solve_options();
  [[nodiscard]] GroebnerOptions groebner_options();
  [[nodiscard]] ParameterRange range() const { return parse_range(parameter_, range_, "--range"); }

  /// Returns those that `--solution` names. Without it, the only one is chosen, or the first if asked.
  [[nodiscard]] std::vector<std::size_t> chosen_positions(const Result& result, bool first_by_default);
  [[nodiscard]] const Solution& chosen(const Result& result, bool first_by_default) {
    return result.solutions[chosen_positions(result, first_by_default).front()];
  }
  [[nodiscard]] const std::vector<std::size_t>& named_positions() const { return positions_; }
  /// Reads the second file, and repeats its warnings.
  [[nodiscard]] Result saved_states(const Problem& problem);
  /// Nothing if it holds, or the chosen state is, something else.
  [[nodiscard]] std::optional<Orbits> saved_orbits();
  [[nodiscard]] bool has_picked_state() const { return picked_.has_value(); }
  /// As `saved_states`, with a field or an instant left as it is.
  [[nodiscard]] Result saved_instants(const Problem& problem);
  [[nodiscard]] Result solved(const Problem& problem) {
    return despite_outputs<Result>([&] { return solve(problem, solve_options()); });
  }

  [[nodiscard]] bool is_given(const char* option) const;
  /// Throws `InputError` if one of these options is given, since it would do nothing.
  void refuse(std::initializer_list<const char*> options, std::string_view when) const;
  void refuse_solver_options(std::string_view when, std::initializer_list<std::string_view> but = {}) const;
  /// Returns what `--format` names, unless the output is JSON.
  [[nodiscard]] Format format() const;

  /// This is also true if the output file's name ends that way.
  [[nodiscard]] bool wants_json() const { return json_ || output_ends_with(".json"); }
  [[nodiscard]] bool output_ends_with(std::string_view ending) const {
    return !json_ && CLI::detail::to_lower(output_).ends_with(ending);
  }
  void warn(const std::vector<std::string>& warnings);
  void note(const std::string& text);
  /// If the step is refused, the command goes on, and ends with that error.
  void attempt(const std::function<void()>& step);
  /// Writes a further file of the answer, if one is named.
  void write_beside(const std::string& file, const std::function<std::string()>& contents);
  void emit(const std::string& text);
  void emit_equations(const PolynomialSystem& system, Format format);
  /// Emits the JSON or the text of what `to_json` and `to_text` both take.
  template <class... Parts>
  void emit_either(const Parts&... parts) {
    emit(wants_json() ? to_json(parts...) : to_text(parts...));
  }

  /// Emits the answer, with its warnings and its report. If a limit stops the work, emits what is known and
  /// rethrows. `write` replaces the usual text or JSON.
  template <class Answer>
  void answer(const Problem& problem, const std::function<Answer()>& compute,
              const std::function<std::string(const Answer&)>& write = nullptr) {
    const auto finish = [&](const Answer& found) {
      if (watchdog_) watchdog_->note_answer();
      warn(warnings_of(found));
      attempt([&] { write != nullptr ? emit(write(found)) : emit_either(found); });
      if constexpr (requires { to_html(problem, found); })
        write_beside(report_, [&] { return to_html(problem, found); });
      if constexpr (std::is_same_v<Answer, Bifurcations>) write_diagram(found);
      if constexpr (std::is_same_v<Answer, Sweep>) write_diagram(found.diagram);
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
  static const auto& warnings_of(const auto& answer) { return answer.warnings; }
  static const auto& warnings_of(const Refinement& answer) { return answer.start.warnings; }
  static const auto& warnings_of(const Sweep& answer) { return answer.diagram.warnings; }
  /// Returns the answer, also if its checkpoint or its certificate could not be written.
  template <class Answer>
  [[nodiscard]] Answer despite_outputs(const std::function<Answer()>& compute) {
    try {
      return compute();
    } catch (const Unsaved<Answer>& unsaved) {
      failures_.emplace_back(unsaved.what());
      return unsaved.answer();
    }
  }
  void add_solver_options(CLI::App& command);
  void pick_state(Problem& problem, Avoided avoided);
  void write_diagram(const Bifurcations& diagram);
  void report_failures() const;
  void check_options() const;
  void check_output_ending() const;
  void begin();
  void check_written_files() const;
  void show_progress(const Progress& progress);

  const CLI::App* command_ = nullptr;
  std::deque<std::any> arguments_;
  std::string file_;
  std::string second_file_;
  std::vector<std::string> assignments_;
  std::string output_;
  std::string report_;
  std::string curves_;
  std::string svg_;
  std::string checkpoint_;
  std::string certificate_;
  std::vector<const std::string*> written_files_;
  Format format_ = Format::text;
  bool json_ = false;
  bool quiet_ = false;
  std::vector<std::string> symbolic_;
  std::string parameter_;
  std::string range_;
  std::vector<std::size_t> positions_;
  /// These count from 1, and are 0 unless they are given.
  std::size_t event_ = 0;
  std::size_t branch_ = 0;
  std::string at_;
  std::optional<BranchState> picked_;
  std::vector<std::string> failures_;
  SolveOptions solve_;
  std::optional<Watchdog> watchdog_;
  std::vector<std::string> said_;
  std::chrono::steady_clock::time_point start_;
  Seconds next_progress_{1};
  bool progress_on_line_ = false;
};

}  // namespace triad::cli
