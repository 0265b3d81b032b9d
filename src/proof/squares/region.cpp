// Why an identity settles a region. Let r = q + squares + multiples, and let |r| be the Euclidean norm of its
// coefficients. At a root in the region no square is negative and the multiples vanish, so q <= r there.
//
// 1. The region lies in the ball |y|^2 <= 2, where |z|^2 <= 3.
// 2. r is T(z, z, z, z) for a symmetric tensor T of Frobenius norm at most |r|. We require |r| < 1/36.
// 3. If q = 1, a root would have 1 <= r <= 9 |r|. So there is none.
// 4. Otherwise a root is c + h for some image c of the centre, with |h|^2 <= q. By Taylor's theorem
//    r(c + h) <= |r(c)| + |grad r(c)| |h| + 6 |r| 3 |h|^2, and the last term is at most |h|^2/2.
//    So |h| <= 2 |grad r(c)| + sqrt(2 |r(c)|).
// 5. Within that distance of each image there is no root, or by Krawczyk's test exactly one.

#include <set>

#include "proof/squares/checker.hpp"
#include "proof/squares/forms.hpp"
#include "proof/squares/grid.hpp"

namespace triad::sos {
namespace {

/// Each of the images, two to this power, is examined.
constexpr std::size_t most_mirrors = 10;

/// Step 1. If z'Az >= 0 and A is within 1/3 of diag(1, -1, ..., -1), then |y|^2 - 1 <= (1 + |y|^2)/3.
/// The quadratic part of A is then regular, hence so is the frame, and every point has coordinates y.
void require_unit_ball(const BallMatrix& top, std::size_t size) {
  Ball square = exactly(0.0);
  for (std::size_t a = 0; a < size; ++a) {
    for (std::size_t b = 0; b < size; ++b) {
      const Ball gap = entry(top, a, b) - exactly(a != b ? 0.0 : a == 0 ? 1.0 : -1.0);
      square += gap * gap;
    }
  }
  require(is_below(square, exactly(fraction(1, 9))), "a frame does not make its region a unit ball");
}

std::vector<Product> monomials_of(const Table& table, std::size_t size) {
  require(table.monomials.size() == table.rows.columns(), "a table does not fit its monomials");
  require(table.monomials.size() <= size * (size + 1) / 2, "a table repeats its monomials");
  std::vector<Product> monomials;
  for (const std::array<std::size_t, 2>& pair : table.monomials) {
    require(pair[0] < size && pair[1] < size, "a monomial has a variable that is no unknown");
    monomials.emplace_back(pair);
  }
  return monomials;
}

/// The Gram matrix is that of whole numbers, which is exact and many times as quick as one of balls.
void add_squares(const Table& table, std::size_t size, Quartic& sum) {
  const std::vector<Product> monomials = monomials_of(table, size);
  if (table.rows.rows() == 0) return;
  const std::vector<Grid> grids = grids_of(table.rows);
  flint::FmpzMatrix rows(table.rows.rows(), monomials.size());
  Ball number = exactly(0.0);
  arb_struct* const value = acb_realref(number.get());
  for (std::size_t k = 0; k < table.rows.rows(); ++k) {
    for (std::size_t i = 0; i < monomials.size(); ++i) {
      arb_set_d(value, table.rows(k, i));
      arf_get_fmpz_fixed_si(rows.at(k, i), arb_midref(value), grids[i].exponent);
    }
  }
  flint::FmpzMatrix columns(monomials.size(), table.rows.rows());
  flint::FmpzMatrix gram(monomials.size(), monomials.size());
  fmpz_mat_transpose(columns, rows);
  fmpz_mat_mul(gram, columns, rows);
  for (std::size_t i = 0; i < monomials.size(); ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      arb_set_fmpz(value, gram.at(i, j));
      arb_mul_2exp_si(value, value, grids[i].exponent + grids[j].exponent + (j < i ? 1 : 0));
      sum.add(monomials[i] * monomials[j], number);
    }
  }
}

void add_squares(const Squares& squares, const std::vector<Quartic>& constraints, std::size_t size,
                 Quartic& sum) {
  if (squares.constraints.empty()) return add_squares(squares.table, size, sum);
  Quartic plain;
  add_squares(squares.table, size, plain);
  Quartic weight({0, 0}, exactly(1.0));
  for (const std::size_t number : squares.constraints) {
    require(number < constraints.size(), "squares use a constraint that their region lacks");
    const Quartic before = std::exchange(weight, {});
    weight.add_product(before, constraints[number]);
  }
  sum.add_product(plain, weight);
}

void add_multiples(const Multiples& multiples, const std::vector<Polynomial>& consequences,
                   const BallMatrix& frame, std::size_t size, Quartic& sum) {
  const std::vector<Product> monomials = monomials_of(multiples.table, size);
  const std::size_t count = multiples.consequences.size();
  require(count == multiples.table.rows.rows() && count <= consequences.size(),
          "a table does not fit its equations");
  BallMatrix coefficients(size * size, count);  // Row a * size + b has those of z_a z_b, for a <= b.
  std::set<std::array<std::size_t, 2>> pairs;
  for (std::size_t i = 0; i < count; ++i) {
    require(multiples.consequences[i] < consequences.size(), "a multiple is of no equation");
    const BallMatrix form = in_frame(form_of(consequences[multiples.consequences[i]], size - 1), frame);
    for (std::size_t k = 0; k < size * size; ++k) {
      const acb_struct* const share = form.at(k / size, k % size);
      if (acb_is_zero(share) != 0) continue;
      const auto [a, b] = *pairs.insert({std::min(k / size, k % size), std::max(k / size, k % size)}).first;
      acb_add(coefficients.at(a * size + b, i), coefficients.at(a * size + b, i), share, checking_bits);
    }
  }
  const BallMatrix multipliers = exactly_transposed(multiples.table.rows);
  for (const std::array<std::size_t, 2>& pair : pairs) {
    for (std::size_t j = 0; j < monomials.size(); ++j)
      sum.add(monomials[j] * Product(pair),
              row_product(multipliers, j, coefficients, pair[0] * size + pair[1], count));
  }
}

/// The q of a centre, given as (1, c). Outside the mirrors it has |y - c|^2. Within each it has
/// |y|^2 - p + (p - s)^2/s, with s = |c|^2 and p = (c.y)^2/s. The first two terms are the squared distance
/// from the line through c, and the last is at least (sqrt(p) - sqrt(s))^2, that along it to c or -c.
Quartic distance_bound(const Box& centre, const std::vector<std::vector<std::size_t>>& mirrors) {
  Quartic sum;
  std::vector<bool> mirrored(centre.size());
  for (const std::vector<std::size_t>& mirror : mirrors) {
    Ball s = exactly(0.0);
    Quartic along;
    for (const std::size_t j : mirror) {
      require(j < centre.size() - 1 && !mirrored[j + 1], "the mirrors are not disjoint sets of coordinates");
      mirrored[j + 1] = true;
      s += centre[j + 1] * centre[j + 1];
      along.add(Product({0, j + 1}), centre[j + 1]);
      sum.add(Product({j + 1, j + 1}), exactly(1.0));
    }
    require(is_below(exactly(0.0), s), "a centre vanishes on a mirror");
    Quartic square;  // s p.
    square.add_product(along, along);
    Quartic factor({0, 0}, exactly(-3.0) / s);  // The terms in p are p (p/s - 3) + s.
    factor.add_product(square, Quartic({0, 0}, exactly(1.0) / (s * s * s)));
    sum.add_product(square, factor);
    sum.add(Product(), s);
  }
  for (std::size_t j = 1; j < centre.size(); ++j) {
    Quartic gap({0, j}, exactly(1.0));
    gap.add(Product(), exactly(-1.0) * centre[j]);
    if (!mirrored[j]) sum.add_product(gap, gap);
  }
  return sum;
}

std::vector<Box> images_of(const Box& centre, const std::vector<std::vector<std::size_t>>& mirrors) {
  std::vector<Box> images{centre};
  for (const std::vector<std::size_t>& mirror : mirrors) {
    for (std::size_t k = 0, count = images.size(); k < count; ++k) {
      Box image = images[k];
      for (const std::size_t j : mirror) image[j + 1] *= exactly(-1.0);
      images.push_back(std::move(image));
    }
  }
  return images;
}

/// The points (1, y) with no coordinate of y further than `radius` from the centre's.
Box widened(Box centre, const Ball& radius) {
  for (std::size_t j = 1; j < centre.size(); ++j)
    arb_add_error(acb_realref(centre[j].get()), acb_realref(radius.get()));
  return centre;
}

/// The values of the equations as a column, and their Jacobian.
std::pair<BallMatrix, BallMatrix> linearised(const std::vector<BallMatrix>& equations, const Box& z) {
  std::pair parts{BallMatrix(equations.size(), 1), BallMatrix(equations.size(), z.size() - 1)};
  for (std::size_t i = 0; i < equations.size(); ++i) {
    const Box row = value_and_gradient(equations[i], z);
    acb_set(parts.first.at(i, 0), row[0].get());
    for (std::size_t j = 1; j < z.size(); ++j) acb_set(parts.second.at(i, j - 1), row[j].get());
  }
  return parts;
}

/// Step 5: a box about the one root within `radius` of the centre, or nothing if there is none.
/// For any Y, if |Y f(c)| <= R/2 and |I - Y J| < 1/2 on the cube of radius R about c, then y - Y f(y)
/// contracts the cube into itself. It then has exactly one root, within 2 |Y f(c)| of c.
std::optional<Box> root_near(const std::vector<BallMatrix>& equations, const Box& centre,
                             const Ball& radius) {
  const Box cube = widened(centre, radius);
  const auto misses = [&](const BallMatrix& equation) {
    return !value_and_gradient(equation, cube)[0].contains_zero();
  };
  if (std::ranges::any_of(equations, misses)) return std::nullopt;
  const std::size_t unknowns = centre.size() - 1;
  require(equations.size() == unknowns, "a root can be isolated only with as many equations as unknowns");
  auto [values, jacobian] = linearised(equations, centre);
  BallMatrix inverse(unknowns, unknowns);
  require(acb_mat_approx_inv(inverse, jacobian, checking_bits) != 0, "a root is not simple");
  acb_mat_get_mid(inverse, inverse);
  acb_mat_mul(values, inverse, values, checking_bits);
  const Ball reach = exactly(2.0) * row_norm(values);
  acb_mat_mul(jacobian, inverse, linearised(equations, widened(centre, radius + reach)).second,
              checking_bits);
  for (std::size_t j = 0; j < unknowns; ++j)
    acb_sub_ui(jacobian.at(j, j), jacobian.at(j, j), 1, checking_bits);
  require(is_below(row_norm(jacobian), exactly(0.5)), "a root is not isolated closely enough");
  return widened(centre, reach);
}

Box out_of_frame(const Box& z, const BallMatrix& frame) {
  Box point(z.size() - 1, exactly(0.0));
  for (std::size_t i = 0; i < point.size(); ++i) {
    for (std::size_t j = 0; j < z.size(); ++j) point[i] += entry(frame, i + 1, j) * z[j];
  }
  return point;
}

BallMatrix checked_frame(const Matrix<double>& frame, std::size_t size) {
  require(frame.rows() == size && frame.columns() == size, "a frame has the wrong size");
  for (std::size_t j = 0; j < size; ++j) require(frame(0, j) == (j == 0 ? 1 : 0), "a frame is not affine");
  return exactly(frame);
}

std::vector<Quartic> constraints_of(const Statement& statement, const Region& region,
                                    const BallMatrix& frame) {
  const std::size_t size = statement.unknowns + 1;
  const auto above = [&](const Rational& level) {
    return statement.measure - Gaussian(statement.threshold(level));
  };
  BallMatrix top = in_frame(form_of(-above(region.shell.top), statement.unknowns), frame);
  const Ball unit = entry(top, 0, 0);  // Both ends of the shell are divided by this.
  require(is_below(exactly(0.0), unit), "a frame is not centred in its region");
  acb_mat_scalar_div_acb(top, top, unit.get(), checking_bits);
  require_unit_ball(top, size);
  std::vector<Quartic> constraints{polynomial_of(top)};
  if (region.shell.bottom) {
    BallMatrix bottom = in_frame(form_of(above(*region.shell.bottom), statement.unknowns), frame);
    acb_mat_scalar_div_acb(bottom, bottom, unit.get(), checking_bits);
    constraints.push_back(polynomial_of(bottom));
  }
  for (const Matrix<double>& cut : region.cuts) {
    require(cut.rows() == size && cut.columns() == size, "a cut has the wrong size");
    constraints.push_back(polynomial_of(in_frame(exactly(cut), frame)));
  }
  return constraints;
}

/// The point (1, c). It must lie in the ball, so that Taylor's theorem is used only there.
Box checked_centre(const Identity& identity, std::size_t unknowns) {
  require(identity.centre.size() == unknowns && identity.mirrors.size() <= most_mirrors,
          "a centre has the wrong size");
  Box centre{exactly(1.0)};
  Ball square = exactly(0.0);
  for (const double coordinate : identity.centre) {
    centre.push_back(exactly(coordinate));
    square += centre.back() * centre.back();
  }
  require(is_below(square, exactly(2.0)), "a centre lies outside its ball");
  return centre;
}

}  // namespace

CheckedRegion Checker::check(const Region& region, const Identity& identity) const {
  const std::size_t size = statement_.unknowns + 1;
  const BallMatrix frame = checked_frame(identity.frame, size);
  const std::vector<Quartic> constraints = constraints_of(statement_, region, frame);
  const Box centre = identity.centre.empty() ? Box() : checked_centre(identity, statement_.unknowns);
  Quartic residual =
      centre.empty() ? Quartic({0, 0}, exactly(1.0)) : distance_bound(centre, identity.mirrors);
  for (const Squares& squares : identity.squares) add_squares(squares, constraints, size, residual);
  for (const Multiples& multiples : identity.multiples)
    add_multiples(multiples, consequences_, frame, size, residual);
  require(is_below(residual.norm(), exactly(fraction(1, 36))), "an identity does not hold");

  CheckedRegion checked(region);
  std::vector<Box>& roots = checked.roots_.emplace();
  if (centre.empty()) return checked;
  std::vector<BallMatrix> equations;
  for (const Polynomial& equation : statement_.equations)
    equations.push_back(in_frame(form_of(equation, statement_.unknowns), frame));
  for (const Box& image : images_of(centre, identity.mirrors)) {
    const Box local = residual.value_and_gradient(image);
    Ball slope = exactly(0.0);
    for (std::size_t j = 1; j < size; ++j) slope += local[j] * local[j];
    const Ball radius = exactly(2.0) * root_bound(slope) + root_bound(exactly(2.0) * local[0]);
    if (const std::optional<Box> root = root_near(equations, image, radius))
      roots.push_back(out_of_frame(*root, frame));
  }
  return checked;
}

}  // namespace triad::sos
