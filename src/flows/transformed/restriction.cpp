// The entries of a Jacobian among some unknowns. Along a wave p, the balance at a wave k changes by the
// slopes' wave k - p times the channels of p. That is summed over the waves of two strands at each node, and
// only then multiplied by their profiles.

#include "flows/transformed/nodal.hpp"
#include "linear/lapack.hpp"
#include "support/registers.hpp"

namespace triad {
namespace {

using Part = Strands::Part;
using Link = Strands::Link;

/// The chosen unknowns of one strand.
struct Chosen {
  const Strands::Strand* strand;
  std::size_t number;
  Indices members;
  /// Their positions among all that are chosen.
  Indices places;
};

/// How a slot reaches an equation through a channel.
struct Route {
  std::size_t entry;
  std::size_t order;
  const GridTerms::Gain* gain;
};

Mode spectrum_reach(const WaveGrid& grid, const Strands& strands) {
  Mode reach{};
  for (std::size_t axis = 0; axis < reach.size(); ++axis)
    reach.at(axis) = std::min(grid.points().at(axis) / 2, 2 * strands.reach.at(axis));
  return reach;
}

/// So that waves which a state does not couple are seen to be apart.
void drop_transform_errors(WaveArray& spectra, std::size_t item) {
  const auto parts_of = [&](std::size_t wave) {
    return Eigen::Map<Eigen::ArrayXd>(spectra.column(wave, item), 2 * spectra.length());
  };
  double largest = 0;
  for (std::size_t wave = 0; wave < spectra.waves(); ++wave)
    largest = std::max(largest, parts_of(wave).abs().maxCoeff());
  for (std::size_t wave = 0; wave < spectra.waves(); ++wave) {
    if (parts_of(wave).abs().maxCoeff() < std::numeric_limits<double>::epsilon() * largest)
      parts_of(wave).setZero();
  }
}

class Restriction {
 public:
  Restriction(const NodalEquations& equations, const WaveArray& spectra, const Indices& unknowns)
      : equations_(equations),
        nodal_(*equations.nodal),
        strands_(nodal_.strands()),
        spectra_(spectra),
        reach_(spectrum_reach(equations.grid, strands_)),
        routes_(strands_.box.fields),
        size_(unknowns.size()) {
    std::map<std::size_t, Chosen> by_strand;
    for (std::size_t place = 0; place < size_; ++place) {
      const std::size_t number = strands_.strand_of[unknowns[place]];
      Chosen& own =
          by_strand.try_emplace(number, Chosen{&strands_.all[number], number, {}, {}}).first->second;
      own.members.push_back(strands_.place_in_strand[unknowns[place]]);
      own.places.push_back(place);
    }
    for (auto& [number, own] : by_strand) chosen_.push_back(std::move(own));
    const std::vector<WaveOperator::Entry>& entries = equations.channels.entries();
    for (std::size_t e = 0; e < entries.size(); ++e) {
      for (const GridTerms::Gain& gain : equations.products.gains()) {
        if (gain.channel == entries[e].formula)
          routes_[entries[e].field].push_back({e, entries[e].order, &gain});
      }
    }
  }

  /// The Galerkin integrals, before the division by the mass.
  [[nodiscard]] Dense matrix() const {
    Dense matrix(size_, size_);
    for (std::span<const Chosen> rest = chosen_; !rest.empty();) {
      const std::size_t end = *std::ranges::upper_bound(strands_.group_starts, rest[0].number);
      const auto count =
          static_cast<std::size_t>(std::ranges::lower_bound(rest, end, {}, &Chosen::number) - rest.begin());
      add_rows(rest.first(count), matrix);
      rest = rest.subspan(count);
    }
    return matrix;
  }

 private:
  /// One list of test profiles, with what each chosen unknown adds to its integrand.
  struct Tested {
    const Chosen* rows;
    const Part* part;
    Dense integrands;
  };

  void add_rows(std::span<const Chosen> group, Dense& matrix) const {
    std::vector<Tested> tested;
    Indices waves;
    for (const Chosen& rows : group) {
      for (const Part& part : rows.strand->test) {
        tested.push_back({&rows, &part, Dense(size_, nodal_.nodes)});
        for (const Link& link : part.links) {
          if (std::ranges::count(waves, link.wave) == 0) waves.push_back(link.wave);
        }
      }
    }
    with_widest_registers(32, [&]<std::size_t>() { fill_integrands(waves, tested); });
    for (const auto& [rows, part, integrands] : tested) {
      const Dense sums =
          lapack::times_transposed(nodal_.tests[part->list].rows_at(rows->members), integrands);
      for (std::size_t i = 0; i < sums.rows(); ++i) matrix.row(rows->places[i]) += sums.row(i);
    }
  }

  void fill_integrands(const Indices& waves, std::vector<Tested>& tested) const {
    const std::size_t nodes = nodal_.nodes;
    const std::size_t width = nodal_.orders * nodes;
    WaveArray change(1, nodal_.orders * strands_.box.fields, nodes);
    std::vector<std::size_t> changed_in(change.items());
    std::size_t pass = 0;
    std::vector<double> weights(tested.size() * width);
    for (const Chosen& columns : chosen_) {
      for (const Part& trial : columns.strand->trial) {
        std::ranges::fill(weights, 0);
        for (const std::size_t wave : waves) {
          fill_change(wave, trial, change, changed_in, ++pass);
          for (std::size_t t = 0; t < tested.size(); ++t) {
            for (const Link& link : tested[t].part->links) {
              for (std::size_t order = 0; order < nodal_.orders && link.wave == wave; ++order) {
                const std::size_t item = strands_.box.slot(link.field, order);
                if (changed_in[item] == pass)
                  add_real_part(&weights[t * width + order * nodes], std::conj(link.scale),
                                change.column(0, item), nodes);
              }
            }
          }
        }
        for (std::size_t t = 0; t < tested.size(); ++t)
          add_profiles(columns, nodal_.trials[trial.list], &weights[t * width], tested[t].integrands);
      }
    }
  }

  void add_profiles(const Chosen& columns, const Dense& table, const double* weights,
                    Dense& integrands) const {
    const std::size_t nodes = nodal_.nodes;
    for (std::size_t m = 0; m < columns.members.size(); ++m) {
      double* sum = &integrands(columns.places[m], 0);
      for (std::size_t order = 0; order < nodal_.orders; ++order) {
        const double* profile = &table(columns.members[m], order * nodes);
        along_column(nodes, [&](std::size_t n) { sum[n] += weights[order * nodes + n] * profile[n]; });
      }
    }
  }

  /// What each equation at a wave gains per unit of each derivative of a list of trial profiles. It marks
  /// the columns that it sets with the pass.
  void fill_change(std::size_t wave, const Part& trial, WaveArray& change, Indices& changed_in,
                   std::size_t pass) const {
    const std::size_t nodes = nodal_.nodes;
    const auto column = [&](std::size_t equation, std::size_t order) {
      const std::size_t item = strands_.box.slot(equation, order);
      if (std::exchange(changed_in[item], pass) != pass)
        along_column(nodes,
                     [&, parts = change.column(0, item)](std::size_t n) { parts[n] = parts[nodes + n] = 0; });
      return change.column(0, item);
    };
    for (const Link& link : trial.links) {
      const std::vector<WaveOperator::Entry>& linear = equations_.linear.entries();
      for (std::size_t e = 0; link.wave == wave && e < linear.size(); ++e) {
        if (linear[e].field != link.field) continue;
        const std::complex<double> factor = quick_product(equations_.linear.factor(wave, e), link.scale);
        double* sum = column(linear[e].formula, linear[e].order);
        for (std::size_t n = 0; n < nodes; ++n) {
          sum[n] += factor.real();
          sum[nodes + n] += factor.imag();
        }
      }
      const Mode& own = strands_.waves[link.wave];
      // The wave also stands for its opposite.
      for (int side = 0; side < strands_.box.half.multiplicity(own) && !routes_[link.field].empty(); ++side) {
        const auto [place, sign] =
            locate(add_modes(strands_.waves[wave], side == 0 ? negate_mode(own) : own));
        for (const auto& [entry, order, gain] : routes_[link.field]) {
          const std::complex<double> factor =
              gain->factor * quick_product(equations_.channels.factor(link.wave, entry), link.scale);
          if (factor != 0.0)
            add_column(column(gain->formula, order), side == 0 ? factor : std::conj(factor),
                       spectra_.column(place, gain->array), nodes, sign);
        }
      }
    }
  }

  /// Where the spectra have a wave or its alias on the grid, and -1 if they have the opposite one.
  [[nodiscard]] std::pair<std::size_t, double> locate(Mode wave) const {
    const Mode& points = equations_.grid.points();
    for (std::size_t axis = 0; axis < wave.size(); ++axis) {
      if (std::abs(wave[axis]) > reach_[axis]) wave[axis] -= wave[axis] > 0 ? points[axis] : -points[axis];
    }
    const int sign = strands_.box.half.holds(wave) ? 1 : -1;
    int place = 0;
    for (std::size_t axis = 0; axis < wave.size(); ++axis) {
      const int below = axis == strands_.box.half.axis ? 0 : reach_[axis];
      place = place * (below + reach_[axis] + 1) + sign * wave[axis] + below;
    }
    return {static_cast<std::size_t>(place), sign};
  }

  const NodalEquations& equations_;
  const NodalBasis& nodal_;
  const Strands& strands_;
  const WaveArray& spectra_;
  Mode reach_;
  /// By field.
  std::vector<std::vector<Route>> routes_;
  std::size_t size_;
  std::vector<Chosen> chosen_;
};

}  // namespace

Dense NodalJacobian::restricted(const Indices& unknowns) const {
  const NodalBasis& nodal = *equations_->nodal;
  std::call_once(once_, [&] {
    const HalfSpace half = nodal.strands().box.half;
    const std::vector<Mode> waves = waves_within(spectrum_reach(equations_->grid, nodal.strands()), half);
    const WaveGrid whole(waves, half, equations_->grid.points());
    spectra_ = WaveArray(waves.size(), equations_->products.arrays(), nodal.nodes);

    for (std::size_t array = 0; array < spectra_.items(); ++array) {
      for (std::size_t node = 0; node < nodal.nodes; ++node)
        whole.add_from_grid(&slopes_[node][array * whole.size()], spectra_, array, node);
      drop_transform_errors(spectra_, array);
    }
  });
  Dense matrix = Restriction(*equations_, spectra_, unknowns).matrix();
  nodal.basis->mass().divide(unknowns, matrix);
  return matrix;
}

}  // namespace triad
