#pragma once

#include <map>
#include <mutex>
#include <optional>

#include "roots/tracking/krawczyk.hpp"

namespace triad {

/// Discs with centres in doubles that hold the box. A radius is infinite if a centre overflows.
[[nodiscard]] Certificate enclosing_discs(const Box& box);

/// Newton's method and Krawczyk's test in ball arithmetic, at any precision. Safe to share between threads.
class BallCertifier {
 public:
  explicit BallCertifier(Equations equations) : equations_(std::move(equations)) {}

  /// For roots that doubles cannot certify.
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
  [[nodiscard]] std::optional<Certificate> certify_at(const ComplexVector& point, Precision precision) const;
  [[nodiscard]] std::optional<Point> refine_within(const Certificate& certificate, Precision precision) const;
  [[nodiscard]] std::optional<Point> refine_on_subspace(const Certificate& certificate,
                                                        Precision precision) const;

  Equations equations_;
  mutable std::mutex mutex_;
  mutable std::map<Precision, std::vector<Entry>> entries_;
};

}  // namespace triad
