#include "commands.hpp"

namespace triad::cli {

void add_groebner(CLI::App& program, Session& session) {
  auto& order = session.argument(MonomialOrder::grevlex());
  auto& characteristic = session.argument<std::uint32_t>();
  auto& check = session.argument<bool>();
  const auto run = [&] {
    const Format format = session.format();
    const PolynomialSystem system = session.system();
    const auto basis_by = [&](Algorithm algorithm) {
      return groebner_basis(system, {algorithm, order, characteristic, session.limits()});
    };
    const Algorithm chosen = session.groebner_options().algorithm;
    const PolynomialSystem basis = basis_by(chosen);
    std::vector others{Algorithm::singular_std, Algorithm::slimgb, Algorithm::buchberger};
    const bool suits_f4 = characteristic > 0 && characteristic <= UINT16_MAX && system.parameters.empty();
    if (suits_f4) others.push_back(Algorithm::f4);
    const std::string names = suits_f4 ? "f4, std, slimgb and buchberger" : "std, slimgb and buchberger";
    for (const Algorithm other : others) {
      if (check && other != chosen && basis_by(other).polynomials != basis.polynomials)
        throw Error(names + " give different bases");
    }
    if (characteristic != 0 && format != Format::text && format != Format::json && format != Format::latex) {
      throw InputError("a basis modulo a prime can be written as text, latex or json only");
    }
    if (format != Format::text) return session.emit_equations(basis, format);
    const std::string verdict = check ? "check: " + names + " agree\n" : "";
    session.emit(to_text(basis, order) + verdict);
  };
  CLI::App& command = session.add_command(program, "groebner", "Compute the reduced Groebner basis",
                                          "examples/model.toml --check", run);
  add_choice<MonomialOrder>(command, "--order", order,
                            {{"grevlex", MonomialOrder::grevlex()}, {"lex", MonomialOrder::lex()}},
                            "The monomial order (default: grevlex)");
  session.add_options(command, {Shared::algorithm});
  command.add_flag("--check", check, "Fail unless std, slimgb, buchberger and, where it applies, f4 agree");
  add_whole(command, "--characteristic", "P", characteristic, "Work modulo this prime");
  session.add_options(command, {Shared::symbolic, Shared::format, Shared::json});
}

}  // namespace triad::cli
