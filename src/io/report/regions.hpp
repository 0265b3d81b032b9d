#pragma once

#include "io/report/plot.hpp"

namespace triad {

/// The closed outlines, as an SVG path, of where values on an even grid lie further from zero than a level of
/// the same sign. Entry (i, j) is at the i-th place from the left and the j-th from the bottom of a picture
/// of this size.
[[nodiscard]] std::string outline_beyond(const Matrix<double>& values, double level, Point2 size);

}  // namespace triad
