#include "python/records.hpp"

namespace triad::python {
namespace {

py::object state_of(const Solution& solution) {
  std::vector<std::complex<double>> numbers;
  for (const Value& value : solution.values) numbers.push_back(value.number);
  const py::object array = to_python(numbers);
  return solution.real ? array.attr("real").attr("copy")() : array;
}

py::object wall_shear_of(const Solution& solution) {
  return solution.walls ? to_python(solution.walls->shear) : py::none();
}

/// It is None where only the real solutions were counted.
Member complex_count(const char* name, std::size_t Count::*pointer) {
  return {name, "int | None", "",
          [pointer](const void* object, py::handle /*owner*/) {
            const Count& count = *static_cast<const Count*>(object);
            return count.distinct < count.real ? py::none() : to_python(count.*pointer);
          },
          [pointer](void* object, py::handle value) {
            static_cast<Count*>(object)->*pointer =
                from_python<std::optional<std::size_t>>(value).value_or(0);
          }};
}

}  // namespace

void add_results(py::module_& module) {
  record<Progress>(module, "Progress",
                   "A report from a long call: `done` of `total` in this `stage`, and the seconds that may "
                   "remain.",
                   [](auto& its) {
                     its.member("stage", &Progress::stage)
                         .member("done", &Progress::done)
                         .member("total", &Progress::total)
                         .member("remaining", &Progress::remaining);
                   });
  record<Coefficient>(
      module, "Coefficient",
      "The amplitude of one mode. `k` is for time, x, y and z. Components count from 1, and 0 "
      "is the pressure.",
      [](auto& its) {
        its.member("k", &Coefficient::k)
            .member("component", &Coefficient::component)
            .member("value", &Coefficient::value);
      });
  record<Stability>(module, "Stability",
                    "Linear stability within the truncation. The eigenvalues are floating-point values, by "
                    "falling real part. If `certified`, the true number of unstable directions is from "
                    "`unstable` to `unstable + neutral`.",
                    [](auto& its) {
                      its.member("unstable", &Stability::unstable)
                          .member("neutral", &Stability::neutral)
                          .member("certified", &Stability::certified)
                          .member("eigenvalues", &Stability::eigenvalues)
                          .member("leading_only", &Stability::leading_only);
                    });
  record<WallQuantities>(module, "WallQuantities",
                         "The mean shear on the walls, and the flux along x per unit span.", [](auto& its) {
                           its.member("shear", &WallQuantities::shear)
                               .member("lower_shear", &WallQuantities::lower_shear)
                               .member("upper_shear", &WallQuantities::upper_shear)
                               .member("flow_rate", &WallQuantities::flow_rate);
                         });
  record<Solution>(module, "Solution",
                   "One solution. `state` holds its unknowns as an array, and `values` holds each with its "
                   "error and its digits. `residual` is what the untruncated equations leave over; it proves"
                   " nothing.",
                   [](auto& its) {
                     its.member("real", &Solution::real)
                         .member("multiplicity", &Solution::multiplicity)
                         .member("values", &Solution::values)
                         .member("coefficients", &Solution::coefficients)
                         .member("pressure", &Solution::pressure)
                         .member("energy", &Solution::energy)
                         .member("dissipation", &Solution::dissipation)
                         .member("walls", &Solution::walls)
                         .member("stability", &Solution::stability)
                         .member("family_dimension", &Solution::family_dimension)
                         .member("speed", &Solution::speed)
                         .member("group", &Solution::group)
                         .member("error_bound", &Solution::error_bound)
                         .member("resting_pressure", &Solution::resting_pressure)
                         .member("hits", &Solution::hits)
                         .member("lacks_pressure", &Solution::lacks_pressure)
                         .member("quantities", &Solution::quantities)
                         .member("residual", &Solution::residual)
                         .member("time", &Solution::time)
                         .computed("state", "NDArray[Any]", state_of)
                         .computed("wall_shear", "Real | Any | None", wall_shear_of);
                   });
  record<Domain>(module, "Domain",
                 "What is needed to turn coefficients into a field. The wavenumbers are for time, x, y and"
                 " z.",
                 [](auto& its) {
                   its.member("flow", &Domain::flow)
                       .member("components", &Domain::components)
                       .member("wavenumbers", &Domain::wavenumbers)
                       .member("laminar_flow", &Domain::laminar_flow)
                       .member("fields", &Domain::fields)
                       .member("multipliers", &Domain::multipliers)
                       .member("viscosity", &Domain::viscosity)
                       .member("has_uniform_force", &Domain::has_uniform_force)
                       .member("held_flow_rate", &Domain::held_flow_rate)
                       .member("walls", &Domain::walls);
                 });
  record<Count>(module, "Count",
                "How many solutions are certified. These are lower bounds if the list is unproved.",
                [](auto& its) {
                  its.add(complex_count("with_multiplicity", &Count::with_multiplicity))
                      .add(complex_count("distinct", &Count::distinct))
                      .member("real", &Count::real);
                });
  record<Bound>(module, "Bound", "The real solutions whose measure is at most the level.",
                [](auto& its) { its.member("measure", &Bound::measure).member("level", &Bound::level); });
  record<OpenRange>(module, "OpenRange",
                    "Levels between which a proof failed, so that real solutions may be missing there.",
                    [](auto& its) {
                      its.member("measure", &OpenRange::measure)
                          .member("low", &OpenRange::from)
                          .member("high", &OpenRange::to);
                    });
  record<SearchSummary>(module, "SearchSummary", "How many starts a search made, and why it ended.",
                        [](auto& its) {
                          its.member("starts", &SearchSummary::starts)
                              .member("converged", &SearchSummary::converged)
                              .member("last_new", &SearchSummary::last_new)
                              .member("end", &SearchSummary::end);
                        });
  record<Result>(module, "Result",
                 "A list of solutions: the real ones first, by rising energy. `completeness` grades the "
                 "list of complex solutions, and `real_completeness` that of the real ones.",
                 [](auto& its) {
                   its.member("domain", &Result::domain)
                       .member("unknowns", &Result::unknowns)
                       .member("status", &Result::status)
                       .member("completeness", &Result::completeness)
                       .member("dimension", &Result::dimension)
                       .member("count", &Result::count)
                       .member("solutions", &Result::solutions)
                       .member("warnings", &Result::warnings)
                       .member("method", &Result::method)
                       .member("digits", &Result::digits)
                       .member("seed", &Result::seed)
                       .member("paths", &Result::paths)
                       .member("primes", &Result::primes)
                       .member("real_completeness", &Result::real_completeness)
                       .member("complete_within", &Result::complete_within)
                       .member("listed_within", &Result::listed_within)
                       .member("open", &Result::open)
                       .member("search", &Result::search);
                 });
  record<ExistenceProof>(
      module, "ExistenceProof",
      "Whether the untruncated equations are proved to have a solution within `radius` of a "
      "state. If so, `enclosures` bounds its quantities; if not, `reason` says why.",
      [](auto& its) {
        its.member("solution", &ExistenceProof::solution)
            .member("proved", &ExistenceProof::proved)
            .member("reason", &ExistenceProof::reason)
            .member("norm", &ExistenceProof::norm)
            .member("radius", &ExistenceProof::radius)
            .member("unique_within", &ExistenceProof::unique_within)
            .member("enclosures", &ExistenceProof::enclosures)
            .member("symmetries", &ExistenceProof::symmetries)
            .member("unique_among", &ExistenceProof::unique_among);
      });
  record<Proofs>(module, "Proofs", "The answer of `prove`.", [](auto& its) {
    its.member("proofs", &Proofs::proofs).member("warnings", &Proofs::warnings);
  });
  record<Verification>(module, "Verification", "What a certificate proves.", [](auto& its) {
    its.member("real_completeness", &Verification::real_completeness)
        .member("complete_within", &Verification::complete_within)
        .member("solutions", &Verification::solutions)
        .member("near_bound", &Verification::near_bound)
        .member("boxes", &Verification::boxes)
        .member("proofs", &Verification::proofs);
  });
}

}  // namespace triad::python
