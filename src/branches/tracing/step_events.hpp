#pragma once

#include "branches/tracing/lasting_symmetries.hpp"
#include "models/model.hpp"
#include "nonlinear/continuation.hpp"
#include "nonlinear/local_form.hpp"

namespace triad {

/// A station of a branch with its leading eigenvalues, from the right. Translations count as damped.
struct Post {
  newton::Station station;
  std::vector<std::complex<double>> eigenvalues;

  [[nodiscard]] std::size_t unstable() const;
  /// The modulus of the eigenvalue of this rank from zero, or infinity if there are too few.
  [[nodiscard]] double modulus(std::size_t rank) const;
};

/// What happens between two posts that follow each other.
struct StepEvents {
  std::vector<Event> events;
  /// Where the branch turns back, if it does.
  std::optional<newton::Station> apex;
  double apex_uncertainty = 0;
  /// Whether it turns where it joins a branch of more symmetry. Beyond that it is its own mirror image.
  bool joins = false;
  /// Whether an event could not be located closely. The step may then have jumped to another branch.
  bool is_blurred = false;
};

/// Finds and names the events of one branch of a large problem, from eigenvalues alone.
class StepExaminer {
 public:
  StepExaminer(const ParameterFamily& family, const FloatingModel& model, const System& rates,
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
  void add_event(const Zero& zero, Naming naming, StepEvents& found) const;
  [[nodiscard]] bool has_quadratic_term(const lapack::Vector& point, const lapack::Vector& direction,
                                        const lapack::Vector& left_null) const;
  [[nodiscard]] Naming name_branching(const Zero& zero) const;
  void add_crossings(const Post& from, const Post& to, std::optional<double> turn_share,
                     StepEvents& found) const;
  [[nodiscard]] Probe beside(const Zero& turn, const Post& from, const Post& to, bool later) const;
  [[nodiscard]] std::optional<Naming> name_joint(const newton::Station& from, const Zero& turn,
                                                 const newton::Station& to) const;

  const ParameterFamily& family_;
  const FloatingModel& model_;
  const System& rates_;
  const LastingSymmetries& symmetries_;
  newton::Arc arc_;
  const Budget& budget_;
};

}  // namespace triad
