#include "flows/floating/strands.hpp"

#include "linear/lapack.hpp"
#include "support/registers.hpp"

namespace triad {
namespace {

/// So many strands are taken at a time, whose values fit in the cache.
constexpr std::size_t strands_per_batch = 128;

}  // namespace

Strands::Strands(const Discretisation& flow) : box(flow.spec), unknowns(flow.space.unknowns.size()) {
  for (const Mode& wave : flow.occupied_waves()) {
    std::ranges::transform(reach, wave, reach.begin(), std::ranges::max);
    if (box.half.holds(wave)) waves.push_back(wave);
  }
  std::ranges::sort(waves);
  sort_unknowns(flow.space);
  link(flow);
  trial_uses_.resize(lists.size());
  test_uses_.resize(lists.size());
  for (const Strand& strand : all) {
    for (const Part& part : strand.trial) trial_uses_[part.list].push_back({&strand.unknowns, &part.links});
    for (const Part& part : strand.test) test_uses_[part.list].push_back({&strand.unknowns, &part.links});
  }
  if (lists.size() != 1 || lists[0].size() != 1) return;
  trial_directs_ = flattened(&Strand::trial);
  test_directs_ = flattened(&Strand::test);
}

std::vector<Strands::Direct> Strands::flattened(Side side) const {
  std::vector<Direct> flat;
  for (const Use& use : uses(side)[0]) {
    for (const Link& link : *use.links)
      flat.push_back({static_cast<std::uint32_t>(use.unknowns->front()),
                      static_cast<std::uint32_t>(2 * (link.wave * box.fields + link.field)), link.scale});
  }
  return flat;
}

void Strands::sort_unknowns(const Space& space) {
  std::map<std::pair<std::size_t, const Gaussian*>, std::size_t> of_this_wave;
  for (std::size_t j = 0; j < unknowns; ++j) {
    const Unknown& unknown = space.unknowns[j];
    if (j == 0 ||
        space.elements[unknown.element].wave != space.elements[space.unknowns[j - 1].element].wave) {
      of_this_wave.clear();
      group_starts.push_back(all.size());
    }
    const auto [known, is_new] =
        of_this_wave.try_emplace({space.first_alike[unknown.element], &*unknown.factor}, all.size());
    if (is_new) all.emplace_back();
    strand_of.push_back(known->second);
    place_in_strand.push_back(all[known->second].unknowns.size());
    all[known->second].unknowns.push_back(j);
  }
  group_starts.push_back(all.size());
}

void Strands::link(const Discretisation& flow) {
  const Space& space = flow.space;
  std::map<std::vector<Profiles::Id>, std::size_t> list_numbers;
  const auto add = [&](std::vector<Part>& parts, const std::vector<Profiles::Id>& profiles, const Mode& wave,
                       std::size_t field, std::complex<double> scale) {
    const auto [known, is_new] = list_numbers.try_emplace(profiles, lists.size());
    if (is_new) lists.push_back(profiles);
    auto part = std::ranges::find(parts, known->second, &Part::list);
    if (part == parts.end()) part = parts.insert(part, {known->second, {}});
    part->links.push_back(
        {static_cast<std::size_t>(std::ranges::lower_bound(waves, wave) - waves.begin()), field, scale});
  };

  std::vector<Profiles::Id> profiles;
  const auto add_shape = [&](Strand& strand, Side side, Shape Element::*shape, std::size_t e,
                             std::complex<double> factor) {
    const Element& element = space.elements[e];
    // The elements of an image stand in the same order as those that name the unknowns.
    const std::size_t naming = space.unknowns[strand.unknowns[0]].element;
    for (std::size_t k = 0; k < (element.*shape).size(); ++k) {
      profiles.clear();
      for (const std::size_t j : strand.unknowns)
        profiles.push_back((space.elements[e + space.unknowns[j].element - naming].*shape)[k].profile);
      const Factor& own = (element.*shape)[k];
      add(strand.*side, profiles, element.wave, own.field, factor * own.scale->to_complex());
    }
  };
  for (std::size_t e = 0; e < space.elements.size(); ++e) {
    const Element& element = space.elements[e];
    for (const Share& share : space.shares[e]) {
      if (place_in_strand[share.unknown] > 0 || !box.half.holds(element.wave)) continue;
      Strand& strand = all[strand_of[share.unknown]];
      const std::complex<double> factor = share.factor->to_complex();
      add_shape(strand, &Strand::trial, &Element::trial, e, factor);
      add_shape(strand, &Strand::test, &Element::test, e, factor * box.half.multiplicity(element.wave));
    }
  }

  Strand& lift = all.emplace_back(Strand{{unknowns}, {}, {}});
  for (const auto& [wave, shape] : flow.spec.lift.shapes) {
    for (const auto& [field, scale, profile] : shape) {
      if (box.half.holds(wave)) add(lift.trial, {profile}, wave, field, scale->to_complex());
    }
  }
}

Strands::Tables Strands::tables(const Dense& by_profile) const {
  Tables result;
  for (const std::vector<Profiles::Id>& list : lists) result.push_back(by_profile.rows_at(list));
  return result;
}

WaveArray Strands::expand(Side side, const Tables& tables, const Vector& amplitudes,
                          std::size_t length) const {
  const std::size_t orders = tables[0].columns() / length;
  WaveArray slots(waves.size(), orders * box.fields, length);
  if (is_flat(tables)) {
    const Vector scaled = tables[0](0, 0) * amplitudes.resized(unknowns + 1);
    for (const auto& [unknown, offset, scale] : directs(side)) {
      slots.data()[offset] += scale.real() * scaled[unknown];
      slots.data()[offset + 1] += scale.imag() * scaled[unknown];
    }
    return slots;
  }
  for (std::size_t list = 0; list < lists.size(); ++list) {
    for (std::span<const Use> rest = uses(side)[list]; !rest.empty();) {
      const std::span<const Use> batch = rest.first(std::min(rest.size(), strands_per_batch));
      rest = rest.subspan(batch.size());
      Dense gathered(batch.size(), lists[list].size());
      for (std::size_t k = 0; k < batch.size(); ++k) {
        const Indices& members = *batch[k].unknowns;
        for (std::size_t m = 0; m < members.size() && members[m] < amplitudes.size(); ++m)
          gathered(k, m) = amplitudes[members[m]];
      }
      const Dense values = lapack::times(gathered, tables[list]);
      with_widest_registers(32, [&]<std::size_t>() {
        for (std::size_t k = 0; k < batch.size(); ++k) {
          for (const Link& link : *batch[k].links) {
            const double re = link.scale.real();
            const double im = link.scale.imag();
            for (std::size_t order = 0; order < orders; ++order) {
              const double* source = &values(k, order * length);
              double* sum = slots.column(link.wave, box.slot(link.field, order));
              along_column(length, [&](std::size_t n) {
                sum[n] += re * source[n];
                sum[length + n] += im * source[n];
              });
            }
          }
        }
      });
    }
  }
  return slots;
}

Vector Strands::contract(Side side, const Tables& tables, const WaveArray& slots) const {
  const std::size_t length = slots.length();
  const std::size_t orders = tables[0].columns() / length;
  Vector sums(unknowns + 1);
  if (is_flat(tables)) {
    for (const auto& [unknown, offset, scale] : directs(side))
      sums[unknown] += scale.real() * slots.data()[offset] + scale.imag() * slots.data()[offset + 1];
    return tables[0](0, 0) * sums.head(unknowns);
  }
  for (std::size_t list = 0; list < lists.size(); ++list) {
    for (std::span<const Use> rest = uses(side)[list]; !rest.empty();) {
      const std::span<const Use> batch = rest.first(std::min(rest.size(), strands_per_batch));
      rest = rest.subspan(batch.size());
      Dense values(batch.size(), orders * length);
      with_widest_registers(32, [&]<std::size_t>() {
        for (std::size_t k = 0; k < batch.size(); ++k) {
          for (const Link& link : *batch[k].links) {
            for (std::size_t order = 0; order < orders; ++order)
              add_real_part(&values(k, order * length), std::conj(link.scale),
                            slots.column(link.wave, box.slot(link.field, order)), length);
          }
        }
      });
      const Dense integrals = lapack::times_transposed(values, tables[list]);
      for (std::size_t k = 0; k < batch.size(); ++k) {
        for (std::size_t m = 0; m < integrals.columns(); ++m)
          sums[(*batch[k].unknowns)[m]] += integrals(k, m);
      }
    }
  }
  return sums.head(unknowns);
}

}  // namespace triad
