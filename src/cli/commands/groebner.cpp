#include "commands.hpp"

namespace triad::cli {
namespace {

struct GroebnerArguments {
  MonomialOrder order = MonomialOrder::grevlex();
  std::uint32_t characteristic = 0;
  Format format = Format::text;
  bool check = false;
};

void run_groebner(Session& session, const GroebnerArguments& arguments) {
  const Format format = session.format(arguments.format);
  const PolynomialSystem system = session.system();
  const auto basis_by = [&](Algorithm algorithm) {
    return groebner_basis(system, {algorithm, arguments.order, arguments.characteristic, session.limits()});
  };
  const Algorithm chosen = session.groebner_options().algorithm;
  const PolynomialSystem basis = basis_by(chosen);
  std::vector others{Algorithm::singular_std, Algorithm::slimgb, Algorithm::buchberger};
  const bool suits_f4 =
      arguments.characteristic > 0 && arguments.characteristic <= UINT16_MAX && system.parameters.empty();
  if (suits_f4) others.push_back(Algorithm::f4);
  const std::string names = suits_f4 ? "f4, std, slimgb and buchberger" : "std, slimgb and buchberger";
  for (const Algorithm other : others) {
    if (arguments.check && other != chosen && basis_by(other).polynomials != basis.polynomials)
      throw Error(names + " give different bases");
  }
  if (arguments.characteristic != 0 && format != Format::text && format != Format::json &&
      format != Format::latex) {
    throw InputError("a basis modulo a prime can be written as text, latex or json only");
  }
  if (format != Format::text) return session.emit_equations(basis, format);
  const std::string verdict = arguments.check ? "check: " + names + " agree\n" : "";
  session.emit(to_text(basis, arguments.order) + verdict);
}

}  // namespace

void add_groebner(CLI::App& program, Session& session) {
  const auto [command, arguments] = session.add_command(
      program, "groebner", "Compute the reduced Groebner basis", "examples/model.toml --check", run_groebner);
  add_choice<MonomialOrder>(command, "--order", arguments.order,
                            {{"grevlex", MonomialOrder::grevlex()}, {"lex", MonomialOrder::lex()}},
                            "The monomial order (default: grevlex)");
  session.add_algorithm_option(command);
  command.add_flag("--check", arguments.check,
                   "Fail unless std, slimgb, buchberger and, where it applies, f4 agree");
  command.add_option("--characteristic", arguments.characteristic, "Work modulo this prime")
      ->transform(decimal())
      ->type_name("P");
  session.add_symbolic_option(command);
  add_format_option(command, arguments.format);
  session.add_json_flag(command);
}

}  // namespace triad::cli
