#pragma once

#include "flows/discretisation.hpp"
#include "flows/floating/terms.hpp"
#include "linear/structure.hpp"

namespace triad {

/// The unknowns of a real flow, sorted so that they are expanded by products of matrices. Those of a strand
/// have the same waves and directions, and differ only by their profiles in y. The lift is an unknown after
/// the others.
struct Strands {
  explicit Strands(const Discretisation& flow);
  Strands(const Strands&) = delete;
  Strands& operator=(const Strands&) = delete;
  ~Strands() = default;

  /// What a profile adds to one field of one wave.
  struct Link {
    std::size_t wave;
    std::size_t field;
    std::complex<double> scale;
  };
  /// A list of profiles, one for each unknown of a strand, and where they go.
  struct Part {
    std::size_t list;
    std::vector<Link> links;
  };
  struct Strand {
    Indices unknowns;
    std::vector<Part> trial;
    /// Its scales count each wave as often as it stands in the whole space. The lift has none.
    std::vector<Part> test;
  };
  using Side = std::vector<Part> Strand::*;
  /// For each list, a row per profile: its values, or those of its derivatives one after another.
  using Tables = std::vector<Dense>;

  /// The tables that follow from a row for each profile.
  [[nodiscard]] Tables tables(const Dense& by_profile) const;

  /// Sums the fields of one side into slots, whose columns have this length. There may be no lift.
  [[nodiscard]] WaveArray expand(Side side, const Tables& tables, const Vector& amplitudes,
                                 std::size_t length) const;
  /// The adjoint of that, without the lift: for the test side, the Galerkin integrals of some slots.
  [[nodiscard]] Vector contract(Side side, const Tables& tables, const WaveArray& slots) const;

  WaveBox box;
  std::size_t unknowns;
  /// Those of the half space on which something has a part.
  std::vector<Mode> waves;
  Mode reach{};
  std::vector<std::vector<Profiles::Id>> lists;
  std::vector<Strand> all;
  /// The strands from one of these to the next share their waves, and no other has those. The lift is in
  /// none.
  Indices group_starts;
  /// By unknown.
  Indices strand_of;
  Indices place_in_strand;

 private:
  struct Use {
    const Indices* unknowns;
    const std::vector<Link>* links;
  };
  /// What an unknown adds to the real part of a slot, and to the imaginary one after it.
  struct Direct {
    std::uint32_t unknown;
    std::uint32_t offset;
    std::complex<double> scale;
  };

  /// Whether the only profile is a constant, as in a box. Products of matrices are then all overhead.
  [[nodiscard]] static bool is_flat(const Tables& tables) {
    return tables.size() == 1 && tables[0].size() == 1;
  }
  [[nodiscard]] const std::vector<Direct>& directs(Side side) const {
    return side == &Strand::trial ? trial_directs_ : test_directs_;
  }
  [[nodiscard]] std::vector<Direct> flattened(Side side) const;
  [[nodiscard]] const std::vector<std::vector<Use>>& uses(Side side) const {
    return side == &Strand::trial ? trial_uses_ : test_uses_;
  }
  void sort_unknowns(const Space& space);
  void link(const Discretisation& flow);

  /// By list.
  std::vector<std::vector<Use>> trial_uses_;
  std::vector<std::vector<Use>> test_uses_;
  /// The same links in one array, if there is a single profile.
  std::vector<Direct> trial_directs_;
  std::vector<Direct> test_directs_;
};

}  // namespace triad
