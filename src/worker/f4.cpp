#include "worker/kernel.hpp"

#include <mathicgb.h>

#include <utility>

namespace triad::kernel {
namespace {

using Configuration = mgb::GroebnerConfiguration;

/// Most pairs reduce to zero, and smaller batches let new members discard them. Much smaller ones lose more
/// in building matrices.
unsigned pairs_per_matrix(const Ideal& source, const Request& request) {
  constexpr std::size_t few_variables = 11;
  constexpr unsigned most_pairs = 1000;
  return source.variables <= few_variables ? std::min(100 * request.threads, most_pairs) : most_pairs;
}

/// Takes a basis from mathicgb, which names these functions.
// NOLINTBEGIN(readability-identifier-naming)
struct BasisReader {
  bool wants_tails = true;
  std::size_t few_members = 0;
  Basis basis;
  std::vector<Term> terms;
  std::vector<Power> powers;

  [[nodiscard]] bool takes_term() const { return wants_tails || terms.empty(); }

  void idealBegin(std::size_t count) {
    basis.members.reserve(count);
    wants_tails = wants_tails || count <= few_members;
  }
  void appendPolynomialBegin(std::size_t count) {
    ++basis.shape.members;
    basis.shape.terms += count;
  }
  void appendTermBegin(Configuration::Component /*component*/) { powers.clear(); }
  void appendExponent(Configuration::VarIndex variable, Configuration::Exponent exponent) {
    if (exponent > 0 && takes_term())
      powers.push_back({static_cast<std::uint32_t>(variable), static_cast<std::uint32_t>(exponent)});
  }
  void appendTermDone(Configuration::Coefficient coefficient) {
    if (takes_term()) terms.push_back({Monomial(powers), Rational(coefficient)});
  }
  void appendPolynomialDone() { basis.members.emplace_back(std::exchange(terms, {})); }
  static void idealDone() {}
};
// NOLINTEND(readability-identifier-naming)

void write_generator(const Polynomial& generator, mgb::GroebnerInputIdealStream& input) {
  input.appendPolynomialBegin(generator.terms().size());
  for (const auto& [monomial, coefficient] : generator.terms()) {
    input.appendTermBegin(0);
    for (const auto [variable, exponent] : monomial.powers())
      input.appendExponent(variable, static_cast<Configuration::Exponent>(exponent));
    input.appendTermDone(static_cast<Configuration::Coefficient>(coefficient.re().get_num().get_ui()));
  }
  input.appendPolynomialDone();
}

}  // namespace

Basis f4_basis(const Ideal& source, const Request& request) {
  Configuration configuration(source.characteristic, source.variables, 1);
  configuration.setMonomialOrder(Configuration::RevLexDescendingBaseOrder,
                                 std::vector<Configuration::Exponent>(source.variables, 1));
  configuration.setReducer(Configuration::MatrixReducer);
  configuration.setMaxThreadCount(request.threads);
  configuration.setMaxSPairGroupSize(pairs_per_matrix(source, request));
  mgb::GroebnerInputIdealStream input(configuration);
  input.idealBegin();
  for (const Polynomial& generator : source.generators) {
    if (!generator.is_zero()) write_generator(generator, input);
  }
  input.idealDone();
  // A leading monomial is an unknown times one of the monomials that count the roots.
  BasisReader reader{request.wants_members, request.few_roots * source.variables};
  mgb::computeGroebnerBasis(input, reader);
  return std::move(reader.basis);
}

}  // namespace triad::kernel
