#include "roots/exact/eigenvectors.hpp"

namespace triad {

std::vector<std::vector<std::complex<double>>> eigenvector_points(const Quotient& quotient,
                                                                  const LinearForm& form,
                                                                  Precision precision) {
  const std::size_t size = quotient.size();
  const Matrix<Rational> exact = quotient.multiplication(form);
  flint::AcbMatrix transposed(size, size);
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j < size; ++j)
      acb_get_mid(transposed.at(j, i), Ball(Gaussian(exact(i, j)), precision).get());
  }
  flint::AcbMatrix values(1, size);
  flint::AcbMatrix vectors(size, size);
  acb_mat_approx_eig_qr(values.at(0, 0), nullptr, vectors, transposed, nullptr, 0, precision);

  std::vector<std::vector<std::complex<double>>> points(size);
  for (std::size_t unknown = 0; unknown < form.size(); ++unknown) {
    const RationalVector coordinates = quotient.coordinates_of(unknown);
    for (std::size_t root = 0; root < size; ++root) {
      Ball sum;
      for (std::size_t k = 0; k < size; ++k) {
        if (coordinates[k] != 0)
          sum += Ball(Gaussian(coordinates[k]), precision) * Ball(vectors.at(k, root), precision);
      }
      points[root].push_back((sum / Ball(vectors.at(0, root), precision)).approximation());
    }
  }
  return points;
}

}  // namespace triad
