#include "commands.hpp"

namespace triad::cli {
namespace {

enum class GridFormat { csv, vtk, channelflow };

struct ExportArguments {
  std::optional<GridFormat> format;
  std::vector<std::size_t> points;
  double time = 0;
};

void run_export(Session& session, const ExportArguments& arguments) {
  const bool stored = session.file().ends_with(".json");
  if (stored && session.has_assignments())
    throw InputError("--set cannot change a stored result: export the problem file instead");
  const Result result =
      stored ? read_result(session.file()) : solve(session.problem(), session.solve_options());
  const Solution& solution = session.chosen(result, false);
  const Field field(result.domain, solution);
  Grid grid;
  grid.time = arguments.time;
  const GridFormat format =
      arguments.format.value_or(session.output_ends_with(".vtk")  ? GridFormat::vtk
                                : session.output_ends_with(".ff") ? GridFormat::channelflow
                                                                  : GridFormat::csv);
  if (format == GridFormat::channelflow) {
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
  session.emit(format == GridFormat::vtk ? to_vtk(field, grid) : to_csv(field, grid));
}

}  // namespace

void add_export(CLI::App& program, Session& session) {
  const auto [command, arguments] = session.add_command(
      program, "export", "Write one solution on a grid, as VTK, as CSV or for Channelflow",
      "examples/kolmogorov.toml --solution 1 --grid 65,33 --output flow.vtk", run_export);
  command.get_option("FILE")->description("The problem, or a .json result of it");
  session.add_solution_option(command);
  add_choice<GridFormat>(
      command, "--format", arguments.format,
      {{"vtk", GridFormat::vtk}, {"csv", GridFormat::csv}, {"channelflow", GridFormat::channelflow}},
      "Default: by the name of the output, or csv");
  command
      .add_option("--grid", arguments.points, "Points along each direction, both ends included (default: 33)")
      ->delimiter(',')
      ->type_name("NX,NY,NZ");
  command.add_option("--time", arguments.time, "The instant, for an unsteady or travelling state")
      ->type_name("T");
  session.add_solver_options(command);
}

}  // namespace triad::cli
