#include "linear/complex_shift.hpp"
#include <numeric>

namespace triad {
namespace {

Indices both_parts(const Indices& indices) {
  Indices parts;
  for (const std::size_t j : indices) parts.insert(parts.end(), {2 * j, 2 * j + 1});
  return parts;
}

/// The entries among some parts, from those among their unknowns.
Dense among_parts(const Indices& parts, const std::function<Dense(const Indices&)>& among,
                  const Eigen::Matrix2d& mixing) {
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
      if (places[i] == places[j]) matrix(i, j) += mixing(parts[i] % 2, parts[j] % 2);
    }
  }
  return matrix;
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

Vector interleaved(const ComplexColumn& vector) {
  return Vector(
      std::span(reinterpret_cast<const double*>(vector.data()), 2 * static_cast<std::size_t>(vector.size())));
}

ComplexColumn paired(const Vector& parts) {
  return Eigen::Map<const ComplexColumn>(reinterpret_cast<const std::complex<double>*>(parts.data()),
                                         parts.rows() / 2);
}

Jacobian on_parts(const Jacobian& jacobian, const Eigen::Matrix2d& mixing) {
  const std::size_t size = 2 * jacobian.rows();
  const Structure* structure = jacobian.structure();
  if (structure == nullptr) {
    Indices all(size);
    std::iota(all.begin(), all.end(), 0);
    return among_parts(
        all, [&](const Indices& /*unknowns*/) { return Jacobian(jacobian).entries(); }, mixing);
  }
  Coupling coupling{{}, both_parts(structure->coupling->by_smoothness)};
  std::ranges::transform(structure->coupling->blocks, std::back_inserter(coupling.blocks), both_parts);
  const auto product = [](Jacobian real, const Eigen::Matrix2d& added) {
    return [real = std::move(real), added](const Vector& parts) -> Vector {
      return interleaved(complex_times(real, paired(parts))) + mixed_parts(added, parts);
    };
  };
  return {size,
          size,
          product(jacobian, mixing),
          product(jacobian.transposed(), mixing.transpose()),
          {std::make_shared<const Coupling>(std::move(coupling)),
           [among = structure->restricted, mixing](const Indices& parts) {
             return among_parts(parts, among, mixing);
           },
           {}}};
}

Jacobian on_parts(const Jacobian& jacobian, std::complex<double> shift) {
  return on_parts(jacobian, Eigen::Matrix2d{{-shift.real(), shift.imag()}, {-shift.imag(), -shift.real()}});
}

Vector mixed_parts(const Eigen::Matrix2d& mixing, const Vector& parts) {
  Vector mixed(parts.size());
  for (std::size_t j = 0; j < parts.size(); j += 2) mixed.segment<2>(j) = mixing * parts.segment<2>(j);
  return mixed;
}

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
