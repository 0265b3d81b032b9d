#include "roots/routes/routes.hpp"

#include <fmt/format.h>

#include "roots/exact/lifting.hpp"
#include "roots/tracking/path_search.hpp"
#include "roots/tracking/start_system.hpp"
#include "singular/groebner.hpp"

namespace triad {
namespace {

constexpr unsigned long long_search = 1UL << 20U;
constexpr unsigned long most_paths = 1UL << 26U;

std::string size_advice(std::size_t unknowns, const Integer& paths) {
  const std::string number = paths.get_str();
  return fmt::format(
      "{} coupled unknowns make {} paths, and each further unknown doubles the work. To shrink the problem, "
      "lower 'max', 'radius2', 'degree' or 'harmonics', list 'modes', or add a [[symmetry]]; 'triad refine' "
      "can then carry its solutions to a large truncation. For the real solutions alone, --method real "
      "reaches 40 to 60 unknowns, and --method search finds many at any size",
      unknowns, number.size() <= 12 ? number : fmt::format("about 10^{}", number.size() - 1));
}

RootSet proved_extent(const Basis& basis, Method method) {
  return {.dimension = basis.extent.dimension, .completeness = Completeness::proved, .method = method};
}

void append_roots(const Equations& equations, const Parametrisation& piece, const Budget& budget,
                  RootSet& result) {
  std::ranges::move(restrict_to(equations, roots_of(piece, budget)), std::back_inserter(result.roots));
}

Basis rational_basis(const Equations& equations, Algorithm algorithm, const Budget& budget) {
  const Equations rational = over_rationals(equations);
  const Generators generators{rational.polynomials, rational.unknowns};
  if (!is_reference(algorithm)) return singular_basis(generators, {algorithm}, budget);
  Basis basis{{}, basis_members(generators, {algorithm}, budget)};
  std::vector<Polynomial> leads;
  for (const Polynomial& member : basis.members)
    leads.push_back(Polynomial::term(member.terms()[0].monomial));
  basis.extent = singular_basis({leads, rational.unknowns}, {}, budget).extent;
  return basis;
}

/// Returns approximate roots from the left eigenvectors of multiplication by t. At a simple eigenvalue such a
/// vector holds the values of the basis monomials at a root. The points are still to be certified.
std::vector<ComplexVector> eigenvector_points(const Quotient& quotient, const LinearForm& form,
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

  std::vector<ComplexVector> points(size);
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

/// Certifies the eigenvectors' points, at rising precision until `wanted` roots are found.
void absorb_eigenvectors(const Quotient& quotient, std::size_t unknowns, std::size_t wanted, RootStore& store,
                         const Budget& budget) {
  for (unsigned attempt = 0; attempt < 3 && store.size() < wanted; ++attempt) {
    budget.check();
    ComplexVector points;
    for (ComplexVector point :
         eigenvector_points(quotient, candidate_form(unknowns, attempt + 1), Precision{128} << attempt)) {
      point.resize(store.scaled().unknowns);  // Over Q(i), the last coordinate is i.
      std::ranges::copy(store.scaling().scaled(point), std::back_inserter(points));
    }
    store.absorb(points, true, budget);
  }
}

RootSet eigen_route(const Equations& equations, const Basis& basis, const Budget& budget) {
  RootSet result = proved_extent(basis, Method::eigen);
  if (result.dimension != 0) return result;
  const std::size_t unknowns = over_rationals(equations).unknowns;
  const std::size_t copies = equations.is_real() ? 1 : 2;
  const std::unique_ptr<Quotient> quotient = make_quotient(basis.members, unknowns, 0, budget);
  std::optional<RootStore> store;
  if (equations.is_square()) {
    store.emplace(equations, Scaling(equations), true);
    absorb_eigenvectors(*quotient, unknowns, 1, *store, budget);
    result.roots = store->roots();
    if (result.roots.size() * copies == quotient->size()) return result;
  }
  // Rounding splits a multiple eigenvalue, and no interval test can certify it. Those are taken from the
  // exact characteristic polynomial of the same matrix, as are any others that resist.
  result.roots.clear();
  for (const Parametrisation& piece : parametrise(*quotient, unknowns, budget)) {
    const std::size_t wanted = piece.root_count() / copies;
    if (store && piece.multiplicity == 1) absorb_eigenvectors(*quotient, unknowns, wanted, *store, budget);
    if (store && piece.multiplicity == 1 && store->size() == wanted) {
      std::ranges::copy(store->roots(), std::back_inserter(result.roots));
    } else {
      append_roots(equations, piece, budget, result);
    }
  }
  return result;
}

RootSet numerical_route(const Equations& equations, const Search& search) {
  if (!equations.is_square()) {
    throw InputError("path tracking needs as many independent equations as unknowns: use --method auto");
  }
  RootSet result;
  result.method = Method::numerical;
  result.stopped = announce_size(equations, search.budget);
  if (result.stopped) return result;
  PathSearch paths(equations, Scaling(equations), search);
  paths.repair_paths();
  try {
    paths.track_all(0, [] { return false; });
  } catch (const LimitError& error) {
    result.stopped = error;
  }
  result.roots = paths.store().roots();
  result.paths = paths.paths();
  result.hints_at_curves = paths.hints_at_curves();
  if (paths.unresolved() > 0) {
    result.warnings.push_back(
        fmt::format("{} of the paths ended where no simple root could be certified; multiple roots and "
                    "curves of roots are not listed by this method",
                    paths.unresolved()));
  }
  return result;
}

}  // namespace

RootSet exact_route(const Equations& equations, const Basis& basis, const Budget& budget) {
  RootSet result = proved_extent(basis, Method::exact);
  if (result.dimension != 0) return result;
  // Traces over Q are far longer than the answer that they lead to, so many simple roots are better lifted.
  constexpr unsigned long many_roots = 48;
  if (auto simple =
          basis.extent.degree > many_roots ? lift_simple_roots(equations, basis, budget) : std::nullopt) {
    result.roots = std::move(*simple);
    return result;
  }
  const std::size_t unknowns = over_rationals(equations).unknowns;
  for (const Parametrisation& piece :
       parametrise(*make_quotient(basis.members, unknowns, 0, budget), unknowns, budget)) {
    append_roots(equations, piece, budget, result);
  }
  return result;
}

LimitError too_many_paths(std::size_t unknowns, const Integer& paths) {
  return {Limit::size, fmt::format("too large to solve (the limit is {} paths): {}", most_paths,
                                   size_advice(unknowns, paths))};
}

bool seeks_cheap_grade(const Equations& equations, const SolveOptions& options) {
  return options.method == Method::automatic && !options.all && !options.count_time &&
         equations.is_square() && equations.from_square && equations.is_real();
}

bool prefers_search(const Equations& equations, const SolveOptions& options) {
  return seeks_cheap_grade(equations, options) && bezout_number(equations) > countable_paths;
}

std::optional<LimitError> announce_size(const Equations& equations, const Budget& budget) {
  const Integer paths = bezout_number(equations);
  if (paths > most_paths) return too_many_paths(equations.unknowns, paths);
  if (paths >= long_search) budget.notice("this will take long: " + size_advice(equations.unknowns, paths));
  return std::nullopt;
}

RootSet solve_block(const Equations& equations, const Search& search) {
  if (equations.polynomials.empty())
    return proved_extent({{static_cast<int>(equations.unknowns), 1}, {}}, Method::exact);
  const Algorithm algorithm = search.options.algorithm.value_or(Algorithm::singular_std);
  const bool own_algorithm = is_reference(algorithm);
  const Method method =
      own_algorithm && search.options.method == Method::automatic ? Method::exact : search.options.method;
  if (method == Method::numerical) return numerical_route(equations, search);
  if (method == Method::automatic || method == Method::counted) {
    if (own_algorithm)
      throw InputError("counts come from std, slimgb or f4: use --method exact with a Buchberger algorithm");
    return counted_route(equations, search);
  }
  constexpr std::size_t unknowns_that_stall = 10;
  if (equations.unknowns >= unknowns_that_stall) {
    search.budget.notice(fmt::format(
        "a basis over Q in {} coupled unknowns may never finish; --method auto reaches further, and a "
        "smaller truncation or a [[symmetry]] shrinks the problem",
        equations.unknowns));
  }
  const Basis basis = rational_basis(equations, algorithm, search.budget);
  return method == Method::eigen ? eigen_route(equations, basis, search.budget)
                                 : exact_route(equations, basis, search.budget);
}

}  // namespace triad
