#include <fstream>

#include "commands.hpp"

namespace triad::cli {
namespace {

enum class GridFormat { csv, vtk, channelflow, npy };

struct ExportArguments {
  std::optional<GridFormat> format;
  std::vector<std::size_t> points;
  double time = 0;
};

/// No problem file starts with a brace.
bool is_result(const std::string& file) {
  std::error_code missing;
  char first = 0;
  if (std::filesystem::is_regular_file(file, missing)) std::ifstream(file) >> first;
  return first == '{' || CLI::detail::to_lower(file).ends_with(".json");
}

GridFormat format_by_name(const Session& session) {
  if (session.output_ends_with(".vtk")) return GridFormat::vtk;
  if (session.output_ends_with(".npy")) return GridFormat::npy;
  return session.output_ends_with(".ff") ? GridFormat::channelflow : GridFormat::csv;
}

void run_export(Session& session, const ExportArguments& arguments) {
  const bool stored = is_result(session.file());
  if (stored && session.has_assignments())
    throw InputError("--set cannot change a stored result: export the problem file instead");
  if (stored) session.refuse_solver_options("on a stored result");
  if (!std::isfinite(arguments.time)) throw InputError("--time takes a finite number");
  const Result result = stored ? read_result(session.file()) : session.solved(session.problem());
  const Solution& solution = session.chosen(result, false);
  const Field field(result.domain, solution);
  Grid grid;
  grid.time = arguments.time;
  const GridFormat format = arguments.format.value_or(format_by_name(session));
  if (format == GridFormat::channelflow) {
    for (const std::string& sentence : channelflow_notes(result.domain, solution)) session.note(sentence);
    if (!arguments.points.empty() && arguments.points.size() != grid.points.size())
      throw InputError("for Channelflow, --grid takes Nx,Ny,Nz");
    std::ranges::copy(arguments.points, grid.points.begin());
    return session.emit(to_channelflow(result.domain, solution,
                                       arguments.points.empty() ? std::nullopt : std::optional(grid.points),
                                       grid.time));
  }
  if (arguments.points.size() > 1 && arguments.points.size() != result.domain.components) {
    throw InputError("--grid takes one number, or one for each direction of the flow");
  }
  if (arguments.points.size() == 1) grid.points.fill(arguments.points[0]);
  std::ranges::copy(arguments.points, grid.points.begin());
  if (solution.lacks_pressure && !result.domain.multipliers.empty())
    session.warn(
        {"this state lacks its multipliers, so they have no columns; 'triad stability --from' recovers "
         "them"});
  session.emit((format == GridFormat::vtk   ? to_vtk(field, grid)
                : format == GridFormat::npy ? to_npy(field, grid)
                                            : to_csv(field, grid)));
}

}  // namespace

void add_export(CLI::App& program, Session& session) {
  const auto [command, arguments] = session.add_command(
      program, "export", "Write one solution on a grid, as VTK or CSV, or for NumPy or Channelflow",
      "examples/kolmogorov.toml --solution 1 --grid 65,33 --output flow.vtk", run_export);
  command.get_option("FILE")->description("The problem, or a .json result of it");
  session.add_solution_option(command);
  add_choice<GridFormat>(command, "--format", arguments.format,
                         {{"vtk", GridFormat::vtk},
                          {"csv", GridFormat::csv},
                          {"npy", GridFormat::npy},
                          {"channelflow", GridFormat::channelflow}},
                         "Default: by the name of the output, or csv");
  command
      .add_option("--grid", arguments.points, "Points along each direction, both ends included (default: 33)")
      ->delimiter(',')
      ->transform(decimal())
      ->type_name("NX,NY,NZ");
  command.add_option("--time", arguments.time, "The instant, for an unsteady or travelling state")
      ->type_name("T");
  session.add_solver_options(command);
}

}  // namespace triad::cli
