#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "triad/conics.hpp"
#include "triad/groebner.hpp"
#include "triad/newton.hpp"
#include "triad/orbits.hpp"
#include "triad/prove.hpp"
#include "triad/quadric.hpp"
#include "triad/solvability.hpp"
#include "triad/sweep.hpp"
#include "triad/verify.hpp"

#pragma GCC visibility push(default)

// Results as the program prints them. The JSON keys (docs/formats.md) are stable; text is for people.
namespace triad {

[[nodiscard]] std::string_view version();

/// The exact value if it is known and short, and otherwise the digits that are established.
[[nodiscard]] std::string to_text(const Value& value);

[[nodiscard]] std::string to_text(const Result& result);
[[nodiscard]] std::string to_json(const Result& result);
/// Reads what `to_json` wrote of a `Result` or a `SteadyState`, in this or any earlier release, or the
/// survivors of a `Refinement`, the last state of a `Simulation` or the starts of `Orbits`.
[[nodiscard]] Result parse_result(std::string_view json, const std::string& name = "result");
[[nodiscard]] Result read_result(const std::filesystem::path& file);

[[nodiscard]] std::string to_text(const SteadyState& state, std::size_t eigenvalues = 10);
[[nodiscard]] std::string to_json(const SteadyState& state);
/// For one or more states of one problem, as one list.
[[nodiscard]] std::string to_text(std::span<const SteadyState> states, std::size_t eigenvalues = 10);
[[nodiscard]] std::string to_json(std::span<const SteadyState> states);
[[nodiscard]] std::string to_text(const Refinement& refinement);
[[nodiscard]] std::string to_json(const Refinement& refinement);
[[nodiscard]] std::string to_text(const Bifurcations& bifurcations);
[[nodiscard]] std::string to_json(const Bifurcations& bifurcations);
/// A row for each point of each curve.
[[nodiscard]] std::string to_csv(const Bifurcations& bifurcations);
/// The figure at the width of a journal's column: of the loci if there is a second parameter, or else of the
/// curves.
[[nodiscard]] std::string to_svg(const Bifurcations& bifurcations);
/// Reads the events, the curves and the loci that `to_json` wrote of `Bifurcations` or a `Sweep`, without
/// their polynomials. Points whose state was left out have none.
[[nodiscard]] Bifurcations parse_bifurcations(std::string_view json, const std::string& name = "diagram");
[[nodiscard]] Bifurcations read_bifurcations(const std::filesystem::path& file);
[[nodiscard]] std::string to_text(const Sweep& sweep);
[[nodiscard]] std::string to_json(const Sweep& sweep);
[[nodiscard]] std::string to_csv(const Sweep& sweep);
[[nodiscard]] std::string to_text(const Verification& verification);
[[nodiscard]] std::string to_json(const Verification& verification);
[[nodiscard]] std::string to_text(const Proofs& proofs);
[[nodiscard]] std::string to_json(const Proofs& proofs);
[[nodiscard]] std::string to_text(const Simulation& simulation);
[[nodiscard]] std::string to_json(const Simulation& simulation);
/// A column for the time, and one for each quantity.
[[nodiscard]] std::string to_csv(const TimeSeries& series);

[[nodiscard]] std::string to_text(const Orbits& orbits);
[[nodiscard]] std::string to_json(const Orbits& orbits);
/// Reads what `to_json` wrote of `Orbits`. Nothing if the file holds something else.
[[nodiscard]] std::optional<Orbits> parse_orbits(std::string_view json, const std::string& name = "orbits");
[[nodiscard]] std::optional<Orbits> read_orbits(const std::filesystem::path& file);

/// This writes the result of `extend`.
[[nodiscard]] std::string to_text(std::span<const Coefficient> coefficients);
[[nodiscard]] std::string to_json(std::span<const Coefficient> coefficients);

/// One self-contained page.
[[nodiscard]] std::string to_html(const Problem& problem, const Result& result);
[[nodiscard]] std::string to_html(const Problem& problem, const Refinement& refinement);
[[nodiscard]] std::string to_html(const Problem& problem, const Bifurcations& bifurcations);
[[nodiscard]] std::string to_html(const Problem& problem, const Sweep& sweep);
[[nodiscard]] std::string to_html(const Problem& problem, const Simulation& simulation);
[[nodiscard]] std::string to_html(const Problem& problem, const Orbits& orbits);

/// A basis with the leading term of each member first.
[[nodiscard]] std::string to_text(const PolynomialSystem& basis, const MonomialOrder& order);
[[nodiscard]] std::string to_text(const Elimination& elimination);
[[nodiscard]] std::string to_json(const Elimination& elimination);
[[nodiscard]] std::string to_text(const PlaneSection& section);
[[nodiscard]] std::string to_json(const PlaneSection& section);

/// These take the system for its names.
[[nodiscard]] std::string to_text(const PolynomialSystem& system, const Solvability& solvability);
[[nodiscard]] std::string to_json(const PolynomialSystem& system, const Solvability& solvability);
[[nodiscard]] std::string to_text(const PolynomialSystem& system, const Operators& operators);
[[nodiscard]] std::string to_json(const PolynomialSystem& system, const Operators& operators);
[[nodiscard]] std::string to_text(const PolynomialSystem& system, const std::vector<Quadric>& quadrics);
[[nodiscard]] std::string to_json(const PolynomialSystem& system, const std::vector<Quadric>& quadrics);

}  // namespace triad

#pragma GCC visibility pop
