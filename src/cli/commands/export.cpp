#include <fstream>

#include "commands.hpp"

namespace triad::cli {
namespace {

enum class GridFormat { csv, vtk, channelflow, npy };

/// No problem file starts with a brace.
bool is_result(const std::string& file) {
  std::error_code missing;
  char first = 0;
  if (std::filesystem::is_regular_file(file, missing)) std::ifstream(file) >> first;
  return first == '{' || CLI::detail::to_lower(file).ends_with(".json");
}

/// An orbit at some time, or a state of a diagram.
Result saved_at(Session& session, double time) {
  session.refuse_solver_options("with --from");
  const Problem problem = session.problem();
  const std::optional<Orbits> orbits = session.saved_orbits();
  if (!orbits && session.has_picked_state()) return session.saved_states(problem);
  if (!orbits)
    throw InputError(
        "--from takes the JSON of 'triad orbits', or a diagram with --event or --branch; give any other "
        "result in place of the problem file");
  return orbit_state(problem, *orbits, session.chosen_positions(orbits->starts, false).front(), time,
                     session.limits());
}

GridFormat format_by_name(const Session& session) {
  if (session.output_ends_with(".vtk")) return GridFormat::vtk;
  if (session.output_ends_with(".npy")) return GridFormat::npy;
  return session.output_ends_with(".ff") ? GridFormat::channelflow : GridFormat::csv;
}

}  // namespace

void add_export(CLI::App& program, Session& session) {
  auto& asked = session.argument<std::optional<GridFormat>>();
  auto& points = session.argument<std::vector<std::size_t>>();
  auto& grid = session.argument<Grid>();
  const auto run = [&] {
    const bool stored = is_result(session.file());
    if (stored && session.is_given("--set"))
      throw InputError("--set cannot change a stored result: export the problem file instead");
    if (stored) session.refuse_solver_options("on a stored result");
    if (!std::isfinite(grid.time)) throw InputError("--time takes a finite number");
    if (stored) session.refuse({"--from"}, "on a stored result");
    const bool is_saved = !session.second_file().empty();
    const Result result = is_saved ? saved_at(session, grid.time)
                          : stored ? read_result(session.file())
                                   : session.solved(session.problem());
    const Solution& solution = is_saved ? result.solutions[0] : session.chosen(result, false);
    if (solution.time && session.is_given("--time") && grid.time != *solution.time)
      throw InputError(
          "this state is one instant; for an orbit at another time, give the problem file and --from");
    const Field field(result.domain, solution);
    const GridFormat format = asked.value_or(format_by_name(session));
    if (format == GridFormat::channelflow) {
      for (const std::string& sentence : channelflow_notes(result.domain, solution)) session.note(sentence);
      if (!points.empty() && points.size() != grid.points.size())
        throw InputError("for Channelflow, --grid takes Nx,Ny,Nz");
      std::ranges::copy(points, grid.points.begin());
      return session.emit(to_channelflow(
          result.domain, solution, points.empty() ? std::nullopt : std::optional(grid.points), grid.time));
    }
    if (points.size() > 1 && points.size() != result.domain.components) {
      throw InputError("--grid takes one number, or one for each direction of the flow");
    }
    if (points.size() == 1) grid.points.fill(points[0]);
    std::ranges::copy(points, grid.points.begin());
    if (solution.lacks_pressure && !result.domain.multipliers.empty())
      session.warn(
          {"this state lacks its multipliers, so they have no columns; 'triad stability --from' recovers "
           "them"});
    session.emit((format == GridFormat::vtk   ? to_vtk(field, grid)
                  : format == GridFormat::npy ? to_npy(field, grid)
                                              : to_csv(field, grid)));
  };
  CLI::App& command = session.add_command(
      program, "export", "Write one solution on a grid, as VTK or CSV, or for NumPy or Channelflow",
      "examples/kolmogorov.toml --solution 1 --grid 65,33 --output flow.vtk", run);
  command.get_option("FILE")->description("The problem, or a .json result of it");
  session.add_from_option(command,
                          "Saved orbits of the problem, of which one is written at --time, or a diagram");
  session.add_solution_option(command);
  add_choice<GridFormat>(command, "--format", asked,
                         {{"vtk", GridFormat::vtk},
                          {"csv", GridFormat::csv},
                          {"npy", GridFormat::npy},
                          {"channelflow", GridFormat::channelflow}},
                         "Default: by the name of the output, or csv");
  add_whole(command, "--grid", "NX,NY,NZ", points,
            "Points along each direction, both ends included (default: 33)")
      ->delimiter(',');
  command.add_option("--time", grid.time, "The instant, for an unsteady or travelling state")->type_name("T");
  session.add_options(command, {Shared::solver});
}

}  // namespace triad::cli
