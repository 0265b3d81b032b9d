#include <fmt/format.h>

#include "commands.hpp"

namespace triad::cli {
namespace {

struct ConicsArguments {
  std::vector<std::string> plane;
  std::string svg;
  std::string centre_of;
};

void run_conics(Session& session, const ConicsArguments& arguments) {
  PolynomialSystem system = session.system();
  if (arguments.plane.empty()) {
    session.refuse_solver_options("without --plane");
    if (!arguments.svg.empty()) throw InputError("--svg draws a plane: name its two unknowns with --plane");
    if (!arguments.centre_of.empty())
      system.polynomials = {system.polynomials[equation_position(system, arguments.centre_of)]};
    const std::vector<Quadric> found = quadrics(system, session.limits());
    if (!arguments.centre_of.empty() && !found[0].centred) {
      throw InputError(
          fmt::format("equation {} has no centre, because its linear part is not in the range of its matrix; "
                      "its type is {}",
                      arguments.centre_of, found[0].type));
    }
    return session.emit_either(system, found);
  }
  if (arguments.plane.size() != 2) throw InputError("--plane takes two unknowns, such as u_1,u_2");
  for (const std::string& name : arguments.plane)
    static_cast<void>(system.index_of(name));  // Fails before a long solve.
  const Result result = session.solved(session.problem());
  const PlaneSection section =
      plane_section(system, session.chosen(result, true), arguments.plane[0], arguments.plane[1]);
  session.attempt([&] { session.emit_either(section); });
  if (!arguments.svg.empty()) write_file(arguments.svg, to_svg(section));
}

}  // namespace

void add_conics(CLI::App& program, Session& session) {
  const auto [command, arguments] =
      session.add_command(program, "conics", "Classify each equation as a quadric, or cut it with a plane",
                          "examples/model.toml --plane u_1,u_2 --svg conics.svg", run_conics);
  CLI::Option* plane =
      command.add_option("--plane", arguments.plane, "Two unknowns that vary; the others stay at a solution")
          ->delimiter(',')
          ->type_name("A,B");
  session.add_solution_option(command);
  command.get_option("--solution")->needs(plane);
  session.add_file_option(command, "--svg", arguments.svg, "Draw the conics of the plane");
  command.add_option("--centre", arguments.centre_of, "Only this equation, which must have a centre")
      ->excludes(plane)
      ->type_name("EQUATION");
  session.add_json_flag(command);
  session.add_solver_options(command);
}

}  // namespace triad::cli
