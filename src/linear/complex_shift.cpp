// A complex vector is held as a real one, with each imaginary part after its real part.

#include "linear/complex_shift.hpp"
#include <numeric>

namespace triad {
namespace {

Vector interleaved(const ComplexColumn& vector) {
  return Vector(
      std::span(reinterpret_cast<const double*>(vector.data()), 2 * static_cast<std::size_t>(vector.size())));
}

ComplexColumn paired(const Vector& parts) {
  return Eigen::Map<const ComplexColumn>(reinterpret_cast<const std::complex<double>*>(parts.data()),
                                         parts.rows() / 2);
}

Indices both_parts(const Indices& indices) {
  Indices parts;
  for (const std::size_t j : indices) parts.insert(parts.end(), {2 * j, 2 * j + 1});
  return parts;
}

/// The entries among some parts, from those among their unknowns.
Dense among_parts(const Indices& parts, const std::function<Dense(const Indices&)>& among,
                  std::complex<double> shift) {
  Indices unknowns;
  Indices places;
  for (const std::size_t part : parts) {
    if (unknowns.empty() || unknowns.back() != part / 2) unknowns.push_back(part / 2);
    places.push_back(unknowns.size() - 1);
  }
  const Dense real = among(unknowns);
  Dense matrix(parts.size(), parts.size());
  for (std::size_t i = 0; i < parts.size(); ++i) {
    for (std::size_t j = 0; j < parts.size(); ++j) {
      if (parts[i] % 2 == parts[j] % 2) matrix(i, j) = real(places[i], places[j]);
      if (places[i] == places[j])
        matrix(i, j) -= i == j ? shift.real() : i < j ? -shift.imag() : shift.imag();
    }
  }
  return matrix;
}

Jacobian on_parts(const Jacobian& jacobian, std::complex<double> shift) {
  const std::size_t size = 2 * jacobian.rows();
  const Structure* structure = jacobian.structure();
  if (structure == nullptr) {
    Indices all(size);
    std::iota(all.begin(), all.end(), 0);
    return among_parts(
        all, [&](const Indices& /*unknowns*/) { return Jacobian(jacobian).entries(); }, shift);
  }
  Coupling coupling{{}, both_parts(structure->coupling->by_smoothness)};
  std::ranges::transform(structure->coupling->blocks, std::back_inserter(coupling.blocks), both_parts);
  const auto product = [](Jacobian real, std::complex<double> less) {
    return [real = std::move(real), less](const Vector& parts) {
      const ComplexColumn vector = paired(parts);
      return interleaved(complex_times(real, vector) - less * vector);
    };
  };
  return {size,
          size,
          product(jacobian, shift),
          product(jacobian.transposed(), std::conj(shift)),
          {std::make_shared<const Coupling>(std::move(coupling)),
           [among = structure->restricted, shift](const Indices& parts) {
             return among_parts(parts, among, shift);
           },
           {}}};
}

std::optional<ComplexColumn> settled_direction(const Jacobian& jacobian, std::complex<double> shift,
                                               const Budget& budget) {
  const double settled = jacobian.structure() == nullptr ? 1e-12 : 1e-7;
  const std::optional<ComplexMap> inverse = shifted_inverse(jacobian, shift, settled / 10, budget);
  ComplexColumn direction(jacobian.rows());
  for (Eigen::Index j = 0; j < direction.size(); ++j)
    direction[j] = std::polar(1.0, static_cast<double>(j * j + 1));
  double change = 1;
  for (int step = 0; inverse && step < 30 && change > settled; ++step) {
    const ComplexColumn next = (*inverse)(direction).normalized();
    change = (direction - next.dot(direction) * next).norm();
    direction = next;
  }
  // Rounding can keep it from settling further.
  return change < 1e-6 ? std::optional(direction) : std::nullopt;
}

}  // namespace

ComplexColumn complex_times(const Jacobian& jacobian, const ComplexColumn& vector) {
  ComplexColumn product(jacobian.rows());
  product.real() = jacobian.times(vector.real());
  product.imag() = jacobian.times(vector.imag());
  return product;
}

std::optional<ComplexMap> shifted_inverse(const Jacobian& jacobian, std::complex<double> shift,
                                          double accuracy, const Budget& budget) {
  std::optional<Jacobian::Product> inverse = on_parts(jacobian, shift).inverse({accuracy, {}, budget});
  if (!inverse) return std::nullopt;
  return
      [solve = std::move(*inverse)](const ComplexColumn& right) { return paired(solve(interleaved(right))); };
}

std::optional<Eigenmode> nearest_mode(const Jacobian& jacobian, std::complex<double> guess, double reach,
                                      const Budget& budget) {
  // The guess may be exact, so the shift keeps away from it.
  const std::optional<ComplexColumn> right = settled_direction(jacobian, guess + reach, budget);
  const std::optional<ComplexColumn> left =
      right ? settled_direction(jacobian.transposed(), guess + reach, budget) : std::nullopt;
  if (!right || !left) return std::nullopt;
  const ComplexColumn dual = *left / left->cwiseProduct(*right).sum();
  if (!dual.allFinite()) return std::nullopt;
  return Eigenmode{dual.cwiseProduct(complex_times(jacobian, *right)).sum(), *right, dual};
}

}  // namespace triad
