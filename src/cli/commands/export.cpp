#include "commands.hpp"

namespace triad::cli {
namespace {

struct ExportArguments {
  std::optional<bool> vtk;
  std::vector<std::size_t> points;
  double time = 0;
};

void run_export(Session& session, const ExportArguments& arguments) {
  const bool stored = session.file().ends_with(".json");
  if (stored && session.has_assignments())
    throw InputError("--set cannot change a stored result: export the problem file instead");
  const Result result =
      stored ? read_result(session.file()) : solve(session.problem(), session.solve_options());
  const Field field(result.domain, session.chosen(result, false));
  Grid grid;
  grid.time = arguments.time;
  if (arguments.points.size() > 1 && arguments.points.size() != result.domain.components) {
    throw InputError("--grid takes one number, or one for each direction of the flow");
  }
  if (arguments.points.size() == 1) grid.points.fill(arguments.points[0]);
  std::ranges::copy(arguments.points, grid.points.begin());
  session.emit(arguments.vtk.value_or(session.output_ends_with(".vtk")) ? to_vtk(field, grid)
                                                                        : to_csv(field, grid));
}

}  // namespace

void add_export(CLI::App& program, Session& session) {
  const auto [command, arguments] =
      session.add_command(program, "export", "Write one solution on a grid, as VTK or CSV",
                          "examples/kolmogorov.toml --solution 1 --grid 65,33 --output flow.vtk", run_export);
  command.get_option("FILE")->description("The problem, or a .json result of it");
  session.add_solution_option(command);
  add_choice<bool>(command, "--format", arguments.vtk, {{"vtk", true}, {"csv", false}},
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
