#pragma once

#include "analysis/branches/family.hpp"
#include "analysis/branches/local_form.hpp"
#include "analysis/floating/symmetries.hpp"
#include "solve/newton/arc.hpp"

namespace triad {

/// A station of a branch with its leading eigenvalues, from the right and without those of translations.
struct Post {
  newton::Station station;
  std::vector<std::complex<double>> eigenvalues;

  [[nodiscard]] std::size_t unstable() const;
};

/// What happens between two posts that follow each other.
struct StepEvents {
  std::vector<Event> events;
  /// Where the branch turns back, if it does.
  std::optional<newton::Station> apex;
  double apex_uncertainty = 0;
  /// Whether it turns with no real eigenvalue passing zero, as where it joins a branch of more symmetry.
  bool joins = false;
};

/// Finds and names the events of one branch of a large problem, from eigenvalues alone.
class StepExaminer {
 public:
  StepExaminer(const ParameterFamily& family, const FloatingModel& model, const FloatEquations& rates,
               newton::Arc arc, const Budget& budget);

  [[nodiscard]] Post post_at(newton::Station station) const;
  [[nodiscard]] StepEvents examine(const Post& from, const Post& to) const;

 private:
  struct Zero {
    newton::Station station;
    double share;
    double parameter;
    double uncertainty;
  };
  using Indicator = std::function<double(const newton::Station&)>;

  [[nodiscard]] lapack::Dense comoving_jacobian(const newton::Station& station,
                                                std::size_t& translations) const;
  [[nodiscard]] Zero locate(const Post& from, const Post& to, const Indicator& indicator, double first,
                            double last) const;
  [[nodiscard]] Event event_at(const Zero& zero, Naming naming) const;
  [[nodiscard]] double asymmetry(const StateSymmetry& symmetry, const newton::Station& station) const;
  [[nodiscard]] bool breaks_symmetry(const newton::Station& station) const;
  void add_crossings(const Post& from, const Post& to, std::optional<double> fold_share,
                     std::vector<Event>& events) const;

  const ParameterFamily& family_;
  const FloatingModel& model_;
  const FloatEquations& rates_;
  newton::Arc arc_;
  const Budget& budget_;
  std::vector<StateSymmetry> symmetries_;
};

}  // namespace triad
