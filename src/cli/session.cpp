#include "session.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>

namespace triad::cli {
namespace {

std::string duration_text(Seconds time) {
  const double seconds = std::max(time.count(), 1.0);
  if (seconds < 100) return fmt::format("{:.0f} s", seconds);
  return seconds < 6000 ? fmt::format("{:.0f} min", seconds / 60) : fmt::format("{:.1f} h", seconds / 3600);
}

void print_result(const std::string& text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) == text.size() && std::fflush(stdout) == 0) return;
  throw InputError("cannot write to standard output: " + std::generic_category().message(errno));
}

void tell(const std::string& text) {
  static_cast<void>(std::fputs(text.c_str(), stderr));
}

}  // namespace

CLI::App& Session::add_command(CLI::App& program, const std::string& name, const std::string& description,
                               const std::string& example, std::function<void()> run) {
  CLI::App& command = *program.add_subcommand(name, description);
  command.footer("Example:\n  triad " + name + ' ' + example);
  command.add_option("FILE", file_, "The problem: a TOML file, or an msolve input file")
      ->required()
      ->type_name("");
  command.option_defaults()->group("Common options");
  command.add_option("--set", assignments_, "Override a parameter; may be repeated")
      ->type_name("NAME=VALUE")
      ->allow_extra_args(false);
  add_file_option(command, "-o,--output", output_, "Write the result here, whole or not at all");
  constexpr unsigned most_jobs = 1024;
  add_whole(command, "-j,--jobs", "N", solve_.limits.jobs, "Threads (default: one per core)")
      ->check(CLI::Range(1U, most_jobs).description(""));
  add_parsed(command, "--time-limit", "SECONDS", "Stop with status 3 after this long",
             [this](const std::string& text) { solve_.limits.time = parse_seconds(text); });
  add_parsed(command, "--memory-limit", "SIZE", "Stop with status 3 above this, such as 2G (default unit: M)",
             [this](const std::string& text) { solve_.limits.memory_bytes = parse_bytes(text); });
  command.add_option("--seed", solve_.seed, "Seed of every random choice (default: 0)")
      ->transform(decimal(true))
      ->type_name("N");
  command.add_flag("-q,--quiet", quiet_, "Show no progress");
  command.option_defaults()->group("Options");
  command.callback([this, &command, run = std::move(run)] {
    command_ = &command;
    check_options();
    begin();
    run();
    report_failures();
  });
  return command;
}

void Session::add_file_option(CLI::App& command, const std::string& name, std::string& file,
                              const std::string& description) {
  command.add_option(name, file, description)->type_name("FILE");
  if (std::ranges::count(written_files_, &file) == 0) written_files_.push_back(&file);
}

void Session::add_options(CLI::App& command, std::initializer_list<Shared> options) {
  for (const Shared option : options) {
    switch (option) {
      case Shared::algorithm:
        add_choice<Algorithm>(command, "--algorithm", solve_.algorithm,
                              {{"std", Algorithm::singular_std},
                               {"slimgb", Algorithm::slimgb},
                               {"f4", Algorithm::f4},
                               {"buchberger", Algorithm::buchberger},
                               {"plain-buchberger", Algorithm::plain_buchberger}},
                              "How Groebner bases are computed");
        break;
      case Shared::certificate:
        add_file_option(command, "--certificate", certificate_,
                        "Prove the real list complete, and save the proof");
        break;
      case Shared::checkpoint:
        add_file_option(command, "--checkpoint", checkpoint_, "Keep progress here, and resume from it");
        break;
      case Shared::format:
        add_choice<Format>(command, "--format", format_,
                           {{"text", Format::text},
                            {"latex", Format::latex},
                            {"singular", Format::singular},
                            {"msolve", Format::msolve},
                            {"phc", Format::phc},
                            {"macaulay2", Format::macaulay2},
                            {"json", Format::json}},
                           "The program to write for (default: text)");
        break;
      case Shared::json:
        command.add_flag("--json", json_, "Write JSON");
        break;
      case Shared::range:
        command.add_option("--parameter", parameter_, "The parameter to vary")->required()->type_name("NAME");
        command.add_option("--range", range_, "Its range, with both ends")->required()->type_name("LO:HI");
        command
            .add_option(
                "--plot", solve_.plotted,
                "The quantity or unknown that the diagram shows (default: energy, or a system's norm)")
            ->type_name("NAME");
        add_file_option(command, "--curves", curves_, "Also write the points of all curves, as CSV");
        add_file_option(command, "--svg", svg_, "Also write the diagram, at the width of a journal's column");
        add_real(command, "--max-step", solve_.continuation.max_step,
                 "The longest step along a branch (default: 0.01, or 0.04 with --from)");
        add_real(command, "--min-step", solve_.continuation.min_step,
                 "The shortest step (default: 1e-9, or 4e-7 with --from)");
        add_real(command, "--corrector-tolerance", solve_.continuation.tolerance,
                 "How closely points lie on a branch (default: 1e-10)");
        add_whole(command, "--max-points", "N", solve_.continuation.max_points,
                  "The most points of a curve (default: 50000, or 2000 with --from)");
        break;
      case Shared::newton:
        add_real(command, "--newton-tolerance", solve_.newton.tolerance,
                 "The relative step at which Newton's method has converged (default: 1e-9)");
        add_whole(command, "--newton-steps", "N", solve_.newton.max_steps,
                  "Its most steps from one guess (default: 60)");
        break;
      case Shared::report:
        add_file_option(command, "--report", report_, "Also write an HTML page with pictures");
        break;
      case Shared::solver:
        add_solver_options(command);
        break;
      case Shared::symbolic:
        add_list(command, "--symbolic", "NAMES", symbolic_, "Parameters that keep their names")
            ->allow_extra_args(false);
    }
  }
}

void Session::add_solver_options(CLI::App& command) {
  add_choice<Method>(command, "--method", solve_.method,
                     {{"auto", Method::automatic},
                      {"exact", Method::exact},
                      {"eigen", Method::eigen},
                      {"counted", Method::counted},
                      {"numerical", Method::numerical},
                      {"real", Method::real},
                      {"search", Method::search}},
                     "The route to the roots (default: auto)");
  add_options(command, {Shared::algorithm});
  command.add_flag("--all", solve_.all, "List complex solutions too");
  add_whole(command, "--digits", "N", solve_.digits, "Certified significant digits (default: 15)");
  add_parsed(command, "--count-time", "SECONDS", "Time allowed for counting the roots",
             [this](const std::string& text) { solve_.count_time = parse_seconds(text); });
  add_whole(command, "--starts", "N", solve_.starts,
            "How many starts a search makes, in place of its stopping rule")
      ->check(CLI::Range(1, 2'000'000'000).description(""));
  add_parsed(command, "--max-dissipation", "D", "Only real solutions with at most this dissipation",
             [this](const auto& text) { solve_.max_dissipation = parse_real(text, "--max-dissipation"); });
  add_parsed(command, "--max-norm", "R", "Only real solutions with at most this norm",
             [this](const auto& text) { solve_.max_norm = parse_real(text, "--max-norm"); });
  add_options(command, {Shared::checkpoint});
  command.add_flag_callback(
      "--no-vectors", [this] { solve_.use_vectors = false; }, "Track one path at a time, for measurements");
  command.add_flag_callback(
      "--no-symmetry", [this] { solve_.use_symmetry = false; }, "Ignore sign symmetries, for measurements");
}

CLI::Option* Session::add_solution_option(CLI::App& command, bool several) {
  const auto store = [this, several](const std::string& text) {
    positions_ = parse_positions(text);
    if (positions_.size() > 1 && !several) throw InputError("this command takes one --solution at a time");
  };
  return add_parsed(command, "--solution", several ? "N,..." : "N",
                    several ? "Their numbers in the list of 'triad solve', such as 3 or 2-5,9"
                            : "Its number in the list of 'triad solve'",
                    store);
}

void Session::check_options() const {
  check_output_ending();
  const auto only_for = [&](const char* option, std::initializer_list<Method> methods) {
    if (solve_.method == Method::automatic || std::ranges::count(methods, solve_.method) > 0) return;
    refuse({option}, "with this --method");
  };
  only_for("--algorithm", {Method::exact, Method::eigen, Method::counted});
  only_for("--count-time", {Method::counted});
  only_for("--starts", {Method::search});
  for (const char* option : {"--no-vectors", "--no-symmetry"})
    only_for(option, {Method::counted, Method::numerical});
}

void Session::check_output_ending() const {
  const auto has = [&](const char* option) { return command_->get_option_no_throw(option) != nullptr; };
  const auto check = [&](const char* ending, bool writable) {
    if (writable || !output_ends_with(ending)) return;
    throw InputError(fmt::format(
        "--output of '{}' cannot be a {} file; grids come from 'triad export' as .csv, .vtk, .npy or "
        ".ff, a diagram's points from --curves, and pictures from --report or --svg",
        command_->get_name(), ending));
  };
  check(".json", has("--json"));
  check(".csv", has("--csv") || has("--grid"));
  for (const char* ending : {".vtk", ".npy", ".ff"}) check(ending, has("--grid"));
  for (const char* ending :
       {".html", ".svg", ".npz", ".h5", ".hdf5", ".nc", ".mat", ".vti", ".vtu", ".xlsx", ".png", ".pdf"})
    check(ending, false);
}

bool Session::is_given(const char* option) const {
  const CLI::Option* const found = command_->get_option_no_throw(option);
  return found != nullptr && found->count() > 0;
}

void Session::refuse(std::initializer_list<const char*> options, std::string_view when) const {
  for (const char* option : options) {
    if (is_given(option)) throw InputError(fmt::format("{} has no effect {}: leave it out", option, when));
  }
}

void Session::refuse_solver_options(std::string_view when,
                                    std::initializer_list<std::string_view> but) const {
  for (const char* option :
       {"--method", "--algorithm", "--all", "--digits", "--count-time", "--starts", "--max-dissipation",
        "--max-norm", "--checkpoint", "--certificate", "--no-vectors", "--no-symmetry"}) {
    if (std::ranges::count(but, std::string_view(option)) == 0) refuse({option}, when);
  }
}

Format Session::format() const {
  if (!wants_json()) return format_;
  if (format_ != Format::json) refuse({"--format"}, "where the output is JSON");
  return Format::json;
}

void Session::attempt(const std::function<void()>& step) {
  try {
    step();
  } catch (const InputError& error) {
    if (std::ranges::count(failures_, std::string(error.what())) == 0) failures_.emplace_back(error.what());
  }
}

void Session::write_beside(const std::string& file, const std::function<std::string()>& contents) {
  if (!file.empty()) attempt([&] { write_file(file, contents()); });
}

void Session::report_failures() const {
  if (!failures_.empty()) throw InputError(CLI::detail::join(failures_, "\ntriad: error: "));
}

void Session::begin() {
  start_ = std::chrono::steady_clock::now();
  watchdog_.emplace(solve_.limits.time, solve_.limits.memory_bytes);
  if (output_ == "-") output_.clear();
  check_written_files();
  // A reader that leaves early, as head does, must not cost the report.
  if (!report_.empty()) static_cast<void>(std::signal(SIGPIPE, SIG_IGN));
}

void Session::check_written_files() const {
  std::vector<std::filesystem::path> taken{file_, second_file_};
  if (output_.empty()) taken.emplace_back("/dev/stdout");
  for (const std::string* name : written_files_) {
    if (name->empty()) continue;
    const std::optional<std::filesystem::path> file = require_writable(*name);
    if (!file) {
      taken.emplace_back(*name);  // It may be redirected to a file.
      continue;
    }
    const auto is_same = [&target = *file](const std::filesystem::path& other) {
      std::error_code missing;
      return other == target || std::filesystem::equivalent(other, target, missing);
    };
    if (std::ranges::any_of(taken, is_same))
      throw InputError(fmt::format("{} is named twice, and would be overwritten", *name));
    taken.push_back(*file);
  }
}

Problem Session::problem(Avoided avoided) {
  Problem problem = read_problem(file_);
  const auto check_spelling = [&](const std::string& option, const std::string& name) {
    const std::string declared = problem.parameter_name(name);
    if (declared != name)
      warn(
          {fmt::format("{} {} was read as '{}', which differs only in letter case", option, name, declared)});
  };
  for (const std::string& assignment : assignments_) {
    const auto [name, value] = split_assignment(assignment, "--set");
    check_spelling("--set", name);
    problem.set(name, {value, {"--set " + name, 0, ""}});
  }
  for (const std::string& name : symbolic_) check_spelling("--symbolic", name);
  if (!parameter_.empty()) check_spelling("--parameter", parameter_);
  if (event_ > 0 || branch_ > 0) pick_state(problem, avoided);
  return problem;
}

Limits Session::limits() {
  Limits limits = solve_.limits;
  if (limits.time) *limits.time -= std::chrono::steady_clock::now() - start_;
  if (watchdog_) limits.stop = watchdog_->token();
  limits.progress = [this](const Progress& progress) { show_progress(progress); };
  return limits;
}

SolveOptions Session::solve_options() {
  SolveOptions options = solve_;
  options.limits = limits();
  if (!checkpoint_.empty()) options.checkpoint = checkpoint_;
  if (!certificate_.empty()) options.certificate = certificate_;
  if (quiet_) return options;
  options.preview = [this](const Result& known) {
    clear_progress();
    tell("triad: these are certified so far, and the run goes on:\n" + to_text(known) + '\n');
  };
  return options;
}

GroebnerOptions Session::groebner_options() {
  return {solve_.algorithm.value_or(Algorithm::singular_std), MonomialOrder::grevlex(), 0, limits()};
}

void Session::write_diagram(const Bifurcations& diagram) {
  write_beside(curves_, [&] { return to_csv(diagram); });
  write_beside(svg_, [&] { return to_svg(diagram); });
}

std::vector<std::size_t> Session::chosen_positions(const Result& result, bool first_by_default) {
  warn(result.warnings);
  const std::size_t count = result.solutions.size();
  if (count == 0)
    throw InputError("there is no listed solution to choose; see 'triad solve', and --all for complex ones");
  if (positions_.empty() ? count > 1 && !first_by_default : positions_.back() >= count)
    throw InputError(fmt::format("choose a solution with --solution, from 1 to {}", count));
  return positions_.empty() ? std::vector<std::size_t>{0} : positions_;
}

void Session::warn(const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings) {
    if (std::ranges::count(said_, warning) == 0) note("warning: " + said_.emplace_back(warning));
  }
}

void Session::note(const std::string& text) {
  clear_progress();
  tell(fmt::format("triad: {}\n", text));
}

void Session::emit(const std::string& text) {
  clear_progress();
  if (watchdog_) watchdog_->note_answer();
  if (output_.empty()) return print_result(text);
  try {
    write_file(output_, text);
  } catch (const InputError& error) {
    print_result(text);
    throw InputError(fmt::format("{}; the result went to standard output instead", error.what()));
  }
}

void Session::emit_equations(const PolynomialSystem& system, Format format) {
  const std::string text = write_equations(system, format);
  warn(format_warnings(system, format));
  emit(text);
}

void Session::clear_progress() {
  if (std::exchange(progress_on_line_, false)) tell("\r\033[K");
}

void Session::show_progress(const Progress& progress) {
  if (watchdog_) watchdog_->note_progress();
  if (progress.total == 0) return warn({progress.stage});
  const Seconds elapsed = std::chrono::steady_clock::now() - start_;
  if (quiet_ || elapsed < next_progress_) return;
  const bool terminal = isatty(STDERR_FILENO) != 0;
  next_progress_ = elapsed + Seconds(terminal ? 0.2 : std::max(2.0, elapsed.count() / 4));
  std::string line = "triad: " + progress.stage;
  if (progress.total > 1)
    line += progress.done == progress.total ? fmt::format(": {}", progress.done)
                                            : fmt::format(": {} of {}", progress.done, progress.total);
  if (progress.remaining)
    line += fmt::format(", {} {} left", progress.total > 1 ? "about" : "at most",
                        duration_text(*progress.remaining));
  clear_progress();
  tell(terminal ? line : line + '\n');
  progress_on_line_ = terminal;
}

}  // namespace triad::cli
