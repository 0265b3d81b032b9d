#pragma once

#include <cmath>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/words.hpp"
#include "triad/matrix.hpp"

namespace triad {

/// Text that stays text in HTML and SVG.
[[nodiscard]] std::string escaped(std::string_view text);

struct Point2 {
  double x = 0;
  double y = 0;
};

struct Axis {
  std::string label;
  double low = 0;
  double high = 1;
  /// The coordinates are decimal logarithms, and the ticks are written as powers of ten.
  bool logarithmic = false;

  /// Leaves a margin about the values.
  [[nodiscard]] static Axis around(std::string label, std::span<const double> values,
                                   bool logarithmic = false);
  /// The same, and logarithmic if they are positive and most would otherwise lie at its foot.
  [[nodiscard]] static Axis fitted(const std::string& label, std::vector<double> values);
  [[nodiscard]] double coordinate(double value) const { return logarithmic ? std::log10(value) : value; }
  [[nodiscard]] double at(double share) const { return low + share * (high - low); }
};

struct Pen {
  std::string colour = "#222222";
  bool dashed = false;
  double width = 1.6;
};

/// One stand-alone SVG figure with labelled axes.
class Plot {
 public:
  Plot(std::string title, Axis x, Axis y, double width = 400, double height = 300);

  /// Fits the axes around the points, and draws nothing yet.
  [[nodiscard]] static Plot around(const std::string& title, const std::string& x_label,
                                   const std::string& y_label, const std::vector<Point2>& points,
                                   bool log_y = false, double width = 400, double height = 300);
  /// A length is as long on both axes, unless one is over 20 times the other.
  [[nodiscard]] static Plot to_scale(const std::string& title, const Axis& x, const Axis& y);

  /// As wide as a journal's column, with the legend below and the title left to a caption.
  [[nodiscard]] static Plot for_column(const std::string& title, const Axis& x, const Axis& y);

  /// The colours stay apart for colour-blind readers.
  [[nodiscard]] static std::string colour(std::size_t number);

  void line(std::span<const Point2> points, const Pen& pen);
  void dot(Point2 point, const std::string& colour, const std::string& label = "", bool hollow = false);
  /// One that would only cover another of its kind is left out.
  void mark(Point2 point, const EventStyle& style);
  void legend(const EventStyle& style);
  void legend(const std::string& label, const Pen& pen);
  void dot_legend(const std::string& label, const std::string& colour, bool hollow);
  /// Values at the corners of an even grid over the axes: entry (i, j) is at the i-th x and the j-th y.
  [[nodiscard]] Matrix<double> sample(std::size_t cells, const std::function<double(Point2)>& function) const;
  /// Shades from blue to red about zero, with a colour bar.
  void shade(const Matrix<double>& values);
  void contour(const Matrix<double>& values, double level, const Pen& pen);
  /// Draws arrows on an even grid, scaled to the longest.
  void arrows(const std::function<Point2(Point2)>& field);

  /// Where a point lies in the whole figure, in its own units.
  [[nodiscard]] Point2 place_of(Point2 point) const;
  [[nodiscard]] const Axis& vertical() const { return y_; }

  [[nodiscard]] std::string svg() const;

 private:
  /// Both members are in pixels.
  struct LabelPlace {
    Point2 start;
    double width = 0;
  };

  [[nodiscard]] Point2 pixel(Point2 point) const;
  [[nodiscard]] std::string ticks(bool horizontal) const;
  /// Adds a label to the legend, and returns the middle of its symbol.
  Point2 legend_entry(const std::string& label);
  void stroke(const std::string& path, const Pen& pen);

  std::string title_;
  Axis x_;
  Axis y_;
  double width_;
  double height_;
  std::string inside_;
  std::string outside_;
  double margin_ = 16;  ///< The right margin holds a legend or a colour bar.
  std::size_t legend_rows_ = 0;
  std::vector<LabelPlace> labels_;
  std::vector<std::pair<Point2, std::string_view>> marks_;
  bool is_column_ = false;
  /// How much of the last row of a legend below is filled.
  double legend_fill_ = 0;
};

}  // namespace triad
