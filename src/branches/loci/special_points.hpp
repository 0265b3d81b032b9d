#pragma once

#include "branches/loci/locus_system.hpp"

namespace triad {

/// A point of a locus, with the values of the test functions.
struct LocusSample : Sample {
  LocusSystem::Degeneracies degeneracies;
  /// The real part of a simple Hopf point's cubic term, unless that is lost in its error.
  std::optional<double> cubic;
};

struct FoundSpecial {
  SpecialKind kind;
  Vector point;
  /// Estimates of the errors of the two parameters.
  std::array<double, 2> uncertainties;
};

/// Finds the special points within the steps of one locus. The system must be anchored at the start of each.
class SpecialFinder {
 public:
  /// Both must outlive it.
  SpecialFinder(const PlaneModel& model, const LocusSystem& system) : model_(model), system_(system) {}

  [[nodiscard]] LocusSample sample(const ArcPoint& here) const;
  [[nodiscard]] std::vector<FoundSpecial> between(const LocusSample& from, const LocusSample& to) const;
  /// The error has this share of each parameter's size, or more if the corrector or the gap says so.
  [[nodiscard]] FoundSpecial special(SpecialKind kind, const Vector& point, double gap,
                                     double share = 0) const;
  /// The start of the other locus through a special point, if there is one.
  [[nodiscard]] std::optional<LocusStart> crossing_locus(const FoundSpecial& found) const;

 private:
  /// The real part of the cubic term, and its error.
  [[nodiscard]] std::pair<double, double> cubic_at(const Vector& point) const;
  void add_bautin(const ArcPoint& from, double first, const ArcPoint& to, double last,
                  std::vector<FoundSpecial>& found) const;
  void add_bautins(const LocusSample& from, const LocusSample& to, std::vector<FoundSpecial>& found) const;
  void add_extremum(const ArcPoint& from, const ArcPoint& to, std::vector<FoundSpecial>& found) const;

  const PlaneModel& model_;
  const LocusSystem& system_;
};

}  // namespace triad
