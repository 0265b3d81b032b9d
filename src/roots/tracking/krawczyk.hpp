#pragma once

#include <map>
#include <mutex>
#include <optional>
#include <vector>

#include "roots/roots.hpp"
#include "roots/tracking/homotopy.hpp"

namespace triad {

/// Discs, one per unknown, that are proved to hold a simple root.
struct Certificate {
  ComplexVector centre;
  std::vector<double> radii;
  /// For equations over Q it is proved either way: a real centre makes the one root its own conjugate, and
  /// otherwise some disc misses the real axis.
  bool real = false;

  [[nodiscard]] bool misses_real_axis() const;
};

/// Newton's method and Krawczyk's test in doubles, with a bound on every rounding error.
class FloatCertifier {
 public:
  explicit FloatCertifier(const Equations& equations);

  /// Improves the point, and returns the size of the last correction relative to it.
  double polish(ComplexVector& point) const;
  /// Tries the point with its negligible parts set to zero first, which is what proves a root real.
  [[nodiscard]] std::optional<Certificate> certify(const ComplexVector& point) const;

 private:
  struct Product {
    std::size_t row = 0;
    std::size_t column = 0;
    Complex coefficient;
    double modulus = 0;
    std::size_t first = 0;  ///< Its factors are factors_[first] up to factors_[last].
    std::size_t last = 0;
  };

  void add(std::vector<Product>& products, const Polynomial& polynomial, std::size_t row, std::size_t column);
  template <class Values>
  void sum(const std::vector<Product>& products, const ComplexVector& point, Values& values) const;
  template <class Bounds>
  void bound_error(const std::vector<Product>& products, const std::vector<double>& moduli,
                   const double* radii, Bounds& bounds) const;
  [[nodiscard]] std::optional<std::vector<double>> contracting_radii(const ComplexVector& centre) const;

  std::size_t size_;
  bool rational_;
  bool representable_ = true;
  unsigned degree_ = 0;
  double rounding_ = 0;
  std::vector<std::uint32_t> factors_;
  std::vector<Product> values_;
  std::vector<Product> jacobian_;
};

/// Discs with centres in doubles that hold the box. A radius is infinite if a centre overflows.
[[nodiscard]] Certificate enclosing_discs(const Box& box);

/// Newton's method and Krawczyk's test in ball arithmetic, at any precision. Safe to share between threads.
class BallCertifier {
 public:
  explicit BallCertifier(Equations equations) : equations_(std::move(equations)) {}

  /// This serves for roots that doubles cannot certify.
  [[nodiscard]] std::optional<Certificate> certify(const ComplexVector& point) const;
  /// A root in the certificate's discs, to about `precision` bits. Coordinates that vanish on an invariant
  /// subspace come out as exact zeros, and a rational root comes out exact.
  [[nodiscard]] Point refine(const Certificate& certificate, Precision precision) const;

 private:
  struct Entry {
    std::size_t row;
    std::size_t column;  ///< The values follow the Jacobian's last column.
    Monomial monomial;
    Ball coefficient;
  };

  [[nodiscard]] const std::vector<Entry>& entries(Precision precision) const;
  void evaluate_at(const Box& point, Precision precision, flint::AcbMatrix& values,
                   flint::AcbMatrix& jacobian) const;
  [[nodiscard]] std::optional<Box> converge(const ComplexVector& point, Precision precision) const;
  [[nodiscard]] std::optional<Box> enclose_near(const Box& centre, Precision precision) const;
  [[nodiscard]] std::optional<Point> refine_within(const Certificate& certificate, Precision precision) const;
  [[nodiscard]] std::optional<Point> refine_on_subspace(const Certificate& certificate,
                                                        Precision precision) const;

  Equations equations_;
  mutable std::mutex mutex_;
  mutable std::map<Precision, std::vector<Entry>> entries_;
};

}  // namespace triad
