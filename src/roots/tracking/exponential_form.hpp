#pragma once

#include <vector>

#include "roots/roots.hpp"
#include "roots/tracking/homotopy.hpp"

namespace triad {

/// A system with each cosine and sine pair (c, s) replaced by c - is and c + is.
///
/// Shifting a solution by an imaginary distance makes one of these huge and the other tiny, and weakly forced
/// systems have many such roots. In c and s the tiny one is lost to rounding; here it keeps its digits.
class ExponentialForm {
 public:
  explicit ExponentialForm(const Equations& equations);

  [[nodiscard]] const Equations& equations() const { return equations_; }
  [[nodiscard]] Root original(const Root& root) const;
  [[nodiscard]] ComplexVector original(const ComplexVector& point) const;

 private:
  std::vector<Polynomial> originals_;
  Equations equations_;
};

}  // namespace triad
