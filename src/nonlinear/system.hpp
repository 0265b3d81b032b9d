#pragma once

#include "algebra/ball.hpp"
#include "linear/jacobian.hpp"

namespace triad {

/// The values of some functions at a point, and their derivatives.
struct Linearisation {
  Vector values;
  Jacobian jacobian;
};

/// Real functions in doubles, which threads may share. Parameters are variables after the unknowns.
class System {
 public:
  System() = default;
  System(const System&) = default;
  System& operator=(const System&) = default;
  virtual ~System() = default;

  [[nodiscard]] virtual Vector values(const Vector& point) const = 0;
  [[nodiscard]] virtual Linearisation linearise(const Vector& point) const = 0;
};

/// Real polynomials, however they are held, with what it takes to certify a root.
class CertifiableSystem : public System {
 public:
  [[nodiscard]] virtual unsigned degree() const = 0;
  /// Holds the true values at every point of the box.
  [[nodiscard]] virtual Box enclose(const Box& point, Precision precision) const = 0;
  /// The values at `sizes` of polynomials with positive coefficients, which are sums over the moduli of all
  /// the products that `linearise` forms. They bound ours coefficient by coefficient.
  [[nodiscard]] virtual Vector majorants(const Vector& sizes) const = 0;
  /// Unless something underflows, the error of a derivative from `linearise` is at most this times that
  /// derivative of the majorant, and the majorants themselves are right to this share. Infinite if doubles
  /// cannot hold the coefficients.
  [[nodiscard]] virtual double rounding() const = 0;
};

}  // namespace triad
