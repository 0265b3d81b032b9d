#pragma once

#include "analysis/branches/following/lasting_symmetries.hpp"
#include "analysis/branches/local_form.hpp"
#include "solve/newton/arc.hpp"

namespace triad {

/// A station of a branch with its leading eigenvalues, from the right. Translations count as damped.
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
  /// Whether it turns where it joins a branch of more symmetry. Beyond that it is its own mirror image.
  bool joins = false;
};

/// Finds and names the events of one branch of a large problem, from eigenvalues alone.
class StepExaminer {
 public:
  StepExaminer(const ParameterFamily& family, const FloatingModel& model, const FloatEquations& rates,
               const LastingSymmetries& symmetries, newton::Arc arc, const Budget& budget);

  [[nodiscard]] Post post_at(newton::Station station) const;
  [[nodiscard]] StepEvents examine(const Post& from, const Post& to) const;

 private:
  using Zero = newton::Arc::Zero;
  /// A post within a step.
  struct Probe {
    Post post;
    double share;
  };

  [[nodiscard]] lapack::Dense jacobian_at(const newton::Station& station) const;
  [[nodiscard]] Post with_spectrum(newton::Station station) const;
  [[nodiscard]] Event event_at(const Zero& zero, Naming naming) const;
  [[nodiscard]] Naming name_branching(const Zero& zero) const;
  void add_crossings(const Post& from, const Post& to, std::optional<double> turn_share,
                     std::vector<Event>& events) const;
  [[nodiscard]] Probe beside(const Zero& turn, const Post& from, const Post& to, bool later) const;
  [[nodiscard]] std::optional<Naming> name_joint(const newton::Station& from, const Zero& turn,
                                                 const newton::Station& to) const;

  const ParameterFamily& family_;
  const FloatingModel& model_;
  const FloatEquations& rates_;
  const LastingSymmetries& symmetries_;
  newton::Arc arc_;
  const Budget& budget_;
};

}  // namespace triad
