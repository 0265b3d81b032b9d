#pragma once

#include "algebra/ball.hpp"
#include "proof/squares/proof.hpp"

namespace triad::sos {

/// A statement in the form that a proof works on. Its real roots are those of the original, followed by the
/// values of the names.
class Restated {
 public:
  /// Throws `Refuted` unless the names turn the new equations into the old. The original must outlive this.
  Restated(const Statement& original, const std::optional<Restatement>& restatement);

  [[nodiscard]] const Statement& original() const { return original_; }
  [[nodiscard]] const Statement& statement() const { return statement_ ? *statement_ : original_; }
  [[nodiscard]] bool is_original() const { return !statement_; }
  /// Each new unknown as a polynomial in the original ones.
  [[nodiscard]] const std::vector<Polynomial>& images() const { return images_; }

  /// A new level that no point exceeds unless it exceeds the original level.
  [[nodiscard]] Rational new_level(const Rational& level) const;
  /// The same the other way.
  [[nodiscard]] Rational original_level(const Rational& level) const;

 private:
  void bound_names(const std::vector<Rational>& units);
  void bound_measure(const std::vector<Rational>& units);

  const Statement& original_;
  std::optional<Statement> statement_;
  std::vector<Polynomial> images_;
  /// For each name in its unit, and each degree: a bound on that part of it where |v| = 1.
  std::vector<Box> growth_;
  Ball least_;
  Ball offset_;
  Ball steepest_;
  Ball inverse_of_flattest_;
};

}  // namespace triad::sos
