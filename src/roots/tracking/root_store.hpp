#pragma once

#include <map>
#include <memory>
#include <span>
#include <vector>

#include "roots/tracking/krawczyk.hpp"
#include "roots/tracking/scaling.hpp"
#include "roots/tracking/sign_symmetry.hpp"

namespace triad {

/// The simple roots of a square system that have been certified so far, proved distinct because their discs
/// are disjoint. Each root brings its conjugate and its images under the sign symmetries.
/// Points are in the scaled unknowns unless said otherwise.
class RootStore {
 public:
  RootStore(const Equations& equations, Scaling scaling, bool use_symmetry);

  [[nodiscard]] const Equations& scaled() const { return scaled_; }
  [[nodiscard]] const Scaling& scaling() const { return *scaling_; }
  [[nodiscard]] const std::vector<SignFlip>& symmetries() const { return symmetries_; }
  [[nodiscard]] std::size_t size() const { return certificates_.size(); }

  /// Certifies what it can of the points, which are stored one after another, and returns how many it could
  /// not. Points that are `promising` go on to ball arithmetic even if Newton's method fails in doubles.
  std::size_t absorb(std::span<const Complex> points, bool promising, const Budget& budget);
  /// The same, but tells where each point went: the least position in `roots` among its images under `flips`.
  std::vector<std::optional<std::size_t>> place(std::span<const Complex> points, bool promising,
                                                std::span<const SignFlip> flips, const Budget& budget);
  /// Adds a simple root certified elsewhere, in the original unknowns, if it is provably new and not real.
  void adopt(const Root& root);
  /// Whether a stored root lies within rounding of a point in the original unknowns.
  [[nodiscard]] bool has_root_near(const ComplexVector& point) const;

  [[nodiscard]] ComplexVector centres() const;
  /// One point of each orbit. Absorbing them restores the store.
  [[nodiscard]] const ComplexVector& representatives() const { return representatives_; }
  /// These are in the original unknowns.
  [[nodiscard]] const std::vector<Root>& roots() const { return roots_; }
  /// Whether a root, in the original unknowns, might be one of the stored ones.
  [[nodiscard]] bool may_hold(const Root& root) const { return overlaps_any(discs_around(root)); }

 private:
  [[nodiscard]] std::optional<Certificate> certify(const ComplexVector& point, bool promising) const;
  [[nodiscard]] Certificate discs_around(const Root& root) const;
  [[nodiscard]] std::optional<std::size_t> find_overlap(const Certificate& certificate) const;
  [[nodiscard]] bool overlaps_any(const Certificate& certificate) const {
    return find_overlap(certificate).has_value();
  }
  void insert_orbit(const Certificate& certificate, std::function<Point(Precision)> enclose);

  std::shared_ptr<const Scaling> scaling_;
  Equations scaled_;
  std::vector<SignFlip> symmetries_;
  FloatCertifier floats_;
  std::shared_ptr<const BallCertifier> balls_;
  std::vector<Certificate> certificates_;
  std::vector<Root> roots_;

  ComplexVector representatives_;
  /// Certificates by a linear function of their centres, in bins of like width, for finding neighbours.
  std::map<int, std::multimap<double, std::size_t>> index_;
};

}  // namespace triad
