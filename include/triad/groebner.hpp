#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "triad/limits.hpp"
#include "triad/polynomial.hpp"

#pragma GCC visibility push(default)

namespace triad {

enum class Algorithm {
  singular_std,
  slimgb,
  buchberger,        ///< Our reference implementation, with the Gebauer-Moeller pair criteria.
  plain_buchberger,  ///< The algorithm of the paper's appendix: every pair, again and again.
  f4                 ///< mathicgb's, modulo a prime below 2^16.
};

/// Variable 0 is the largest in every order.
class MonomialOrder {
 public:
  [[nodiscard]] static MonomialOrder grevlex() { return {false, 0}; }
  [[nodiscard]] static MonomialOrder lex() { return {true, 0}; }
  /// Grevlex on the first `count` variables, with ties broken by grevlex on the rest.
  [[nodiscard]] static MonomialOrder eliminating(std::size_t count) { return {false, count}; }

  [[nodiscard]] bool is_lex() const { return lex_; }
  [[nodiscard]] std::size_t eliminated() const { return eliminated_; }
  [[nodiscard]] bool less(const Monomial& a, const Monomial& b) const;
  friend bool operator==(const MonomialOrder&, const MonomialOrder&) = default;

 private:
  MonomialOrder(bool lex, std::size_t eliminated) : lex_(lex), eliminated_(eliminated) {}

  bool lex_;
  std::size_t eliminated_;
};

struct GroebnerOptions {
  Algorithm algorithm = Algorithm::singular_std;
  MonomialOrder order = MonomialOrder::grevlex();
  /// 0 for Q or Q(i), whichever the coefficients need; otherwise a prime below 2^31.
  std::uint32_t characteristic = 0;
  Limits limits;
};

/// The reduced Groebner basis. Each member has coprime integer coefficients and a positive leading one, or is
/// monic in a prime field. Symbolic parameters join the coefficient field, so the basis is for generic
/// values.
[[nodiscard]] PolynomialSystem groebner_basis(const PolynomialSystem& system,
                                              const GroebnerOptions& options = {});

struct Factorisation {
  struct Factor {
    Polynomial polynomial;
    std::size_t multiplicity = 1;
  };
  std::vector<Factor> factors;
};

struct Elimination {
  /// The reduced grevlex basis of the ideal's polynomials in the kept unknowns, which it lists.
  PolynomialSystem ideal;
  /// For one kept unknown and one polynomial: its irreducible factors, up to a factor without that unknown.
  std::optional<Factorisation> factorisation;
};

/// `options.order` is not used.
[[nodiscard]] Elimination eliminate(const PolynomialSystem& system, const std::vector<std::string>& keep,
                                    const GroebnerOptions& options = {});

}  // namespace triad

#pragma GCC visibility pop
