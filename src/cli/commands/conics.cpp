#include <fmt/format.h>

#include "commands.hpp"

namespace triad::cli {

void add_conics(CLI::App& program, Session& session) {
  auto& plane = session.argument<std::vector<std::string>>();
  auto& svg = session.argument<std::string>();
  auto& centre_of = session.argument<std::string>();
  const auto run = [&] {
    PolynomialSystem system = session.system();
    if (plane.empty()) {
      session.refuse_solver_options("without --plane");
      if (!svg.empty()) throw InputError("--svg draws a plane: name its two unknowns with --plane");
      if (!centre_of.empty()) system.polynomials = {system.polynomials[equation_position(system, centre_of)]};
      const std::vector<Quadric> found = quadrics(system, session.limits());
      if (!centre_of.empty() && !found[0].centred) {
        throw InputError(fmt::format(
            "equation {} has no centre, because its linear part is not in the range of its matrix; "
            "its type is {}",
            centre_of, found[0].type));
      }
      return session.emit_either(system, found);
    }
    if (plane.size() != 2) throw InputError("--plane takes two unknowns, such as u_1,u_2");
    for (const std::string& name : plane)
      static_cast<void>(system.index_of(name));  // Fails before a long solve.
    const Result result = session.solved(session.problem());
    const PlaneSection section = plane_section(system, session.chosen(result, true), plane[0], plane[1]);
    session.attempt([&] { session.emit_either(section); });
    if (!svg.empty()) write_file(svg, to_svg(section));
  };
  CLI::App& command =
      session.add_command(program, "conics", "Classify each equation as a quadric, or cut it with a plane",
                          "examples/model.toml --plane u_1,u_2 --svg conics.svg", run);
  CLI::Option* plane_option =
      add_list(command, "--plane", "A,B", plane, "Two unknowns that vary; the others stay at a solution");
  session.add_solution_option(command)->needs(plane_option);
  session.add_file_option(command, "--svg", svg, "Draw the conics of the plane");
  command.add_option("--centre", centre_of, "Only this equation, which must have a centre")
      ->excludes(plane_option)
      ->type_name("EQUATION");
  session.add_options(command, {Shared::json, Shared::solver});
}

}  // namespace triad::cli
