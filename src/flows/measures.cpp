#include <functional>

#include "flows/decoder.hpp"
#include "flows/formulation.hpp"

namespace triad {
namespace {

/// A quadratic quantity of the decoder, from its exact values at sums of unit vectors. Taking it from the
/// decoder means that a bound is on the very number that results show.
Polynomial interpolated(const Discretisation& flow,
                        const std::function<Enclosure(const Decoder&, const VectorSpectrum&)>& quantity) {
  const Decoder decoder(flow);
  const std::vector<Unknown>& unknowns = flow.space.unknowns;
  const auto at = [&](std::initializer_list<std::pair<std::size_t, long>> entries) {
    Point point(unknowns.size());
    for (const auto& [unknown, value] : entries) point[unknown] = Gaussian(value);
    return *quantity(decoder, decoder.fields(point)).exact();
  };
  const Gaussian constant = at({});
  std::vector<Term> terms{{{}, constant}};
  std::vector<Gaussian> alone;
  for (std::size_t j = 0; j < unknowns.size(); ++j) {
    alone.push_back(at({{j, 1}}) - constant);
    const Gaussian opposite = at({{j, -1}}) - constant;
    terms.push_back({Monomial::of(j), (alone[j] - opposite) / 2});
    terms.push_back({Monomial::of(j, 2), (alone[j] + opposite) / 2});
    const auto size_of = [&](std::size_t unknown) {
      Mode wave = flow.space.elements[unknowns[unknown].element].wave;
      for (int& number : wave) number = std::abs(number);
      return wave;
    };
    for (std::size_t i = 0; i < j; ++i) {
      if (size_of(i) != size_of(j)) continue;  // They share no Fourier mode.
      terms.push_back(
          {Monomial::of(i) * Monomial::of(j), at({{i, 1}, {j, 1}}) - alone[i] - alone[j] - constant});
    }
  }
  return Polynomial(std::move(terms));
}

}  // namespace

Polynomial squared_norm(const Formulation& formulation) {
  if (formulation.flow) {
    return interpolated(*formulation.flow, [](const Decoder& decoder, const VectorSpectrum& fields) {
      return decoder.energy(fields) * Gaussian(2);
    });
  }
  std::vector<Term> squares;
  for (std::size_t j = 0; j < formulation.system.unknowns.size(); ++j)
    squares.push_back({Monomial::of(j, 2), 1});
  return Polynomial(std::move(squares));
}

Polynomial dissipation(const Discretisation& flow) {
  return interpolated(flow, &Decoder::dissipation);
}

}  // namespace triad
