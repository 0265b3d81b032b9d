#pragma once

#include "branches/family_model.hpp"

// What follows from the events of steady branches. At a limit these throw `LimitError`, and leave what they
// found in the diagram.
namespace triad {

/// Throws `InputError` if the family cannot have such a diagram. It is cheap, so it comes before any work.
void check_extent(const Problem& problem, const ParameterFamily& family, const DiagramOptions& extent,
                  const Budget& budget);

/// Describes the Hopf points, and adds the orbits and the loci that are asked for.
void extend_diagram(const Problem& problem, const FamilyModel& model, const ContinuationOptions& options,
                    const DiagramOptions& extent, Bifurcations& diagram);

/// The problem must have the model's truncation.
void add_loci(const Problem& problem, const FamilyModel& model, const ContinuationOptions& options,
              ParameterRange second, Bifurcations& diagram);

/// The state of an event, without the last traces of a wave that dies out there.
[[nodiscard]] Vector settled_state(const FamilyModel& model, const CurvePoint& point);

}  // namespace triad
