#pragma once

#include <optional>
#include <string>

#include "flows/formulation.hpp"
#include "roots/checkpoint.hpp"
#include "triad/options.hpp"

// What tells one problem, or one stored result, from another.
namespace triad {

/// The checkpoint that the options name, if any. Throws `InputError` if it is of another problem.
[[nodiscard]] std::optional<Checkpoint> open_checkpoint(const SolveOptions& options,
                                                        const Formulation& formulation, bool travelling,
                                                        const Budget& budget);
/// This is empty for the defaults, so that the keys of earlier checkpoints still fit.
[[nodiscard]] std::string newton_key(const NewtonOptions& options);
/// Returns the key under which a checkpoint keeps the result at one value of a parameter. A result repeats
/// the problem's warnings.
[[nodiscard]] std::string result_key(const Rational& value, const SolveOptions& options,
                                     const std::vector<std::string>& warnings);

}  // namespace triad
