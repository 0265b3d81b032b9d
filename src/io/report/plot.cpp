#include "io/report/plot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "io/report/regions.hpp"
#include "support/text.hpp"

namespace triad {
namespace {

constexpr double left_margin = 66;
constexpr double top_margin = 30;
constexpr double bottom_margin = 44;
constexpr double legend_line = 17;
/// At this width the text of a figure is 8 points high.
constexpr double column_width = 360;
constexpr double column_millimetres = 86;
constexpr int shade_levels = 12;
constexpr double largest_drawn = 1e300;    ///< Differences of larger values could overflow.
constexpr double smallest_drawn = 1e-300;  ///< Dividing by a narrower range could overflow.
constexpr double blank_field = 1e-13;      ///< A field that stays below this is rounding noise.
constexpr double faint_arrow = 1e-10;      ///< Shorter arrows are rounding noise, and are not scaled up.
constexpr double tick_slack = 1e-9;  ///< A tick may lie this share of a step beyond the end of its axis.

std::string shade_colour(int level) {
  const double strength = std::abs(level) / static_cast<double>(shade_levels);
  const std::array<double, 3> full =
      level > 0 ? std::array<double, 3>{190, 45, 40} : std::array<double, 3>{40, 100, 180};
  std::string colour = "#";
  for (const double channel : full)
    colour += fmt::format("{:02x}", std::lround(250 + strength * (channel - 250)));
  return colour;
}

std::string svg_text(double x, double y, std::string_view anchor, std::string_view text,
                     std::string_view extra = "") {
  return fmt::format(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}"{}>{}</text>)", x, y, anchor, extra,
                     escaped(text));
}

std::string svg_dot(Point2 at, const std::string& colour, bool hollow) {
  return fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="3.5" {}="{}"/>)", at.x, at.y,
                     hollow ? R"(fill="none" stroke-width="1.8" stroke)" : "fill", colour);
}

std::string svg_marker(Point2 at, const EventStyle& style) {
  constexpr std::array outlines{"m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0z",
                                "m-2.7-2.7h5.4v5.4h-5.4z",
                                "m0-3.9l3.9 3.9-3.9 3.9-3.9-3.9z",
                                "m0-4l3.7 6.4h-7.4z",
                                "m0 4l3.7-6.4h-7.4z",
                                "m-2.7-2.7l5.4 5.4m0-5.4l-5.4 5.4"};
  const bool is_outline = style.hollow || style.marker == Marker::cross;
  return fmt::format(R"(<path class="{}" d="M{:.1f} {:.1f}{}" fill="{}" stroke="{}" stroke-width="{}"/>)",
                     style.word, at.x, at.y, outlines.at(static_cast<std::size_t>(style.marker)),
                     is_outline ? "white" : "#222222", is_outline ? "#222222" : "white",
                     is_outline ? 1.2 : 0.6);
}

double share_of(std::size_t index, std::size_t count) {
  return static_cast<double>(index) / static_cast<double>(count - 1);
}

/// Estimates the width in pixels.
double text_width(std::string_view text) {
  return 6.8 * static_cast<double>(text.size());
}

}  // namespace

std::string escaped(std::string_view text) {
  std::string safe;
  for (const char c : printable(text)) {
    if (std::string_view("&<>\"'").find(c) == std::string_view::npos) {
      safe += c;
    } else {
      safe += fmt::format("&#{};", static_cast<int>(c));
    }
  }
  return safe;
}

Axis Axis::around(std::string label, std::span<const double> values, bool logarithmic) {
  double low = std::numeric_limits<double>::max();
  double high = -low;
  for (const double value : values) {
    if (!(std::abs(value) < largest_drawn)) continue;
    low = std::min(low, value);
    high = std::max(high, value);
  }
  if (low > high) low = high = 0;
  constexpr double narrowest = 1e-3;  // No margin is below this share of the highest value.
  double margin =
      std::max(0.07 * (high - low), logarithmic ? (2 - high + low) / 2 : narrowest * std::abs(high));
  if (margin < smallest_drawn) margin = 1;
  return {std::move(label), low - margin, high + margin, logarithmic};
}

Axis Axis::fitted(const std::string& label, std::vector<double> values) {
  constexpr double vanishing = 1e-12;  // A smaller value stands for zero, which has no logarithm.
  std::ranges::sort(values);
  const bool logarithmic =
      !values.empty() && values.front() > vanishing && values.back() > 20 * values[values.size() / 2];
  for (double& value : values) value = logarithmic ? std::log10(value) : value;
  return around(label, values, logarithmic);
}

Plot::Plot(std::string title, Axis x, Axis y, double width, double height)
    : title_(std::move(title)),
      x_(std::move(x)),
      y_(std::move(y)),
      width_(width - left_margin - 16),
      height_(height - top_margin - bottom_margin) {}

Plot Plot::around(const std::string& title, const std::string& x_label, const std::string& y_label,
                  const std::vector<Point2>& points, bool log_y, double width, double height) {
  std::vector<double> xs;
  std::vector<double> ys;
  for (const auto [x, y] : points) {
    xs.push_back(x);
    ys.push_back(y);
  }
  return {title, Axis::around(x_label, xs), Axis::around(y_label, ys, log_y), width, height};
}

Plot Plot::to_scale(const std::string& title, const Axis& x, const Axis& y) {
  constexpr double area = 72'000;
  constexpr double longest = 720;
  const double ratio = std::clamp((x.high - x.low) / (y.high - y.low), 1 / 20.0, 20.0);
  Plot plot(title, x, y);
  plot.width_ = std::round(std::min({std::sqrt(area * ratio), longest, longest * ratio}));
  plot.height_ = std::round(plot.width_ / ratio);
  return plot;
}

Plot Plot::for_column(const std::string& title, const Axis& x, const Axis& y) {
  Plot plot(title, x, y, column_width, 0.85 * column_width);
  plot.is_column_ = true;
  return plot;
}

std::string Plot::colour(std::size_t number) {
  constexpr std::array colours{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#555555"};
  return colours.at(number % colours.size());
}

Point2 Plot::pixel(Point2 point) const {
  const auto share = [](const Axis& axis, double value) {
    return std::isnan(value) ? -1 : std::clamp((value - axis.low) / (axis.high - axis.low), -50.0, 50.0);
  };
  return {width_ * share(x_, point.x), height_ * (1 - share(y_, point.y))};
}

void Plot::stroke(const std::string& path, const Pen& pen) {
  inside_ += fmt::format(R"(<path d="{}" fill="none" stroke="{}" stroke-width="{}"{}/>)", path, pen.colour,
                         pen.width, pen.dashed ? R"( stroke-dasharray="5 4")" : "");
}

void Plot::line(std::span<const Point2> points, const Pen& pen) {
  std::string path;
  for (const Point2 point : points)
    path += fmt::format("{}{:.1f} {:.1f}", path.empty() ? 'M' : 'L', pixel(point).x, pixel(point).y);
  stroke(path, pen);
}

void Plot::dot(Point2 point, const std::string& colour, const std::string& label, bool hollow) {
  const Point2 at = pixel(point);
  inside_ += svg_dot(at, colour, hollow);
  if (label.empty()) return;
  // The first corner of the dot where the label stays inside and covers no other.
  const Point2 size{text_width(label), 12};
  const double left = at.x - 6 - size.x;
  const std::array<Point2, 4> starts{
      {{left, at.y - 6}, {at.x + 6, at.y - 6}, {left, at.y + 14}, {at.x + 6, at.y + 14}}};
  const auto faults = [&](Point2 start) {
    const bool is_outside = start.x < 0 || start.x + size.x > width_ || start.y < size.y || start.y > height_;
    return std::pair(is_outside, std::ranges::count_if(labels_, [&](const LabelPlace& other) {
                       return std::abs(other.start.y - start.y) < size.y &&
                              other.start.x < start.x + size.x && start.x < other.start.x + other.width;
                     }));
  };
  const Point2 start = std::ranges::min(starts, {}, faults);
  labels_.push_back({start, size.x});
  inside_ += svg_text(start.x, start.y, "start", label);
}

Point2 Plot::place_of(Point2 point) const {
  return {left_margin + pixel(point).x, top_margin + pixel(point).y};
}

void Plot::mark(Point2 point, const EventStyle& style) {
  constexpr double same_place = 1.5;
  const Point2 at = pixel(point);
  const auto covers = [&](const auto& known) {
    return known.second == style.word && std::hypot(known.first.x - at.x, known.first.y - at.y) < same_place;
  };
  // Marks on the frame must not be cut, so they are drawn outside it.
  const bool is_inside = at.x > -1 && at.x < width_ + 1 && at.y > -1 && at.y < height_ + 1;
  if (!is_inside || std::ranges::any_of(marks_, covers)) return;
  marks_.emplace_back(at, style.word);
  outside_ += svg_marker(at, style);
}

Point2 Plot::legend_entry(const std::string& label) {
  constexpr double symbol = 27;
  const double width = symbol + text_width(label) + 8;
  Point2 start{width_ + 10, 8 + legend_line * static_cast<double>(legend_rows_)};
  if (is_column_) {
    if (legend_rows_ == 0 || legend_fill_ + width > column_width) {
      ++legend_rows_;
      legend_fill_ = 8;
    }
    start = {legend_fill_ - left_margin,
             height_ + bottom_margin + legend_line * (static_cast<double>(legend_rows_) - 0.5)};
    legend_fill_ += width;
  } else {
    ++legend_rows_;
    margin_ = std::max(margin_, 10 + width);
  }
  outside_ += svg_text(start.x + symbol, start.y + 4, "start", label);
  return {start.x + 11, start.y};
}

void Plot::legend(const EventStyle& style) {
  const Point2 at = legend_entry(style.legend);
  outside_ += svg_marker({at.x + 5, at.y}, style);
}

void Plot::legend(const std::string& label, const Pen& pen) {
  const Point2 at = legend_entry(label);
  outside_ += fmt::format(R"(<path d="M{:.1f} {:.1f}h22" stroke="{}" stroke-width="2"{}/>)", at.x - 11, at.y,
                          pen.colour, pen.dashed ? R"( stroke-dasharray="5 4")" : "");
}

void Plot::dot_legend(const std::string& label, const std::string& colour, bool hollow) {
  const Point2 at = legend_entry(label);
  outside_ += svg_dot({at.x + 3, at.y}, colour, hollow);
}

Matrix<double> Plot::sample(std::size_t cells, const std::function<double(Point2)>& function) const {
  Matrix<double> values(cells + 1, cells + 1);
  for (std::size_t i = 0; i <= cells; ++i) {
    for (std::size_t j = 0; j <= cells; ++j)
      values(i, j) = function({x_.at(share_of(i, cells + 1)), y_.at(share_of(j, cells + 1))});
  }
  return values;
}

void Plot::shade(const Matrix<double>& values) {
  const std::size_t count = values.rows();
  double largest = 0;
  for (const double value : std::span(&values(0, 0), count * count))
    largest = std::max(largest, std::abs(value));
  if (!(largest > blank_field && largest < largest_drawn)) largest = 1;
  inside_ += fmt::format(R"(<rect width="{}" height="{}" fill="{}"/>)", width_, height_, shade_colour(0));
  const double band = height_ / (2 * shade_levels + 1);
  for (int step = 0; step <= 2 * shade_levels; ++step) {
    // Each stronger shade is painted over the weaker ones.
    const int level = step <= shade_levels ? step : shade_levels - step;
    const std::string outline =
        level == 0 ? ""
                   : outline_beyond(values, (level - std::copysign(0.5, level)) * largest / shade_levels,
                                    {width_, height_});
    if (!outline.empty())
      inside_ += fmt::format(R"(<path d="{}" fill="{}" fill-rule="evenodd"/>)", outline, shade_colour(level));
    outside_ += fmt::format(R"(<rect x="{:.1f}" y="{:.1f}" width="10" height="{:.1f}" fill="{}"/>)",
                            width_ + 8, band * (shade_levels - level), band + 0.5, shade_colour(level));
  }
  for (const int end : {-1, 0, 1})
    outside_ += svg_text(width_ + 22, height_ / 2 - end * (height_ / 2 - 5) + 4, "start",
                         fmt::format("{:.3g}", end * largest));
  margin_ = 80;
}

void Plot::contour(const Matrix<double>& values, double level, const Pen& pen) {
  const std::size_t count = values.rows();
  std::string path;
  for (std::size_t cell = 0; cell < (count - 1) * (count - 1); ++cell) {
    const std::size_t i = cell / (count - 1);
    const std::size_t j = cell % (count - 1);
    const std::array<std::pair<std::size_t, std::size_t>, 5> corners{
        {{i, j}, {i + 1, j}, {i + 1, j + 1}, {i, j + 1}, {i, j}}};
    bool pen_down = false;  // Crossings of a cell's edges come in pairs.
    for (std::size_t edge = 0; edge < 4; ++edge) {
      const auto [ai, aj] = corners.at(edge);
      const auto [bi, bj] = corners.at(edge + 1);
      if ((values(ai, aj) > level) == (values(bi, bj) > level)) continue;
      const double t = (level - values(ai, aj)) / (values(bi, bj) - values(ai, aj));
      path += fmt::format("{}{:.1f} {:.1f}", pen_down ? 'L' : 'M',
                          width_ * std::lerp(share_of(ai, count), share_of(bi, count), t),
                          height_ * (1 - std::lerp(share_of(aj, count), share_of(bj, count), t)));
      pen_down = !pen_down;
    }
  }
  stroke(path, pen);
}

void Plot::arrows(const std::function<Point2(Point2)>& field) {
  constexpr double spacing = 19;
  const long columns = std::max(std::lround(width_ / spacing), 2L);
  const long rows = std::max(std::lround(height_ / spacing), 2L);
  std::vector<std::pair<Point2, Point2>> found;
  double longest = faint_arrow;
  for (int i = 0; i < columns; ++i) {
    for (int j = 0; j < rows; ++j) {
      const Point2 point{x_.at((i + 0.5) / static_cast<double>(columns)),
                         y_.at((j + 0.5) / static_cast<double>(rows))};
      const Point2 value = field(point);
      const Point2 drawn{value.x * width_ / (x_.high - x_.low), -value.y * height_ / (y_.high - y_.low)};
      found.emplace_back(pixel(point), drawn);
      longest = std::max(longest, std::hypot(drawn.x, drawn.y));
    }
  }
  std::string path;
  for (const auto& [at, value] : found) {
    const double dx = 17 * value.x / longest;
    const double dy = 17 * value.y / longest;
    if (!(std::hypot(dx, dy) > 0.5)) continue;
    path += fmt::format("M{:.1f} {:.1f}l{:.1f} {:.1f}m{:.1f} {:.1f}L{:.1f} {:.1f}l{:.1f} {:.1f}",
                        at.x - dx / 2, at.y - dy / 2, dx, dy, -0.3 * dx + 0.15 * dy, -0.3 * dy - 0.15 * dx,
                        at.x + dx / 2, at.y + dy / 2, -0.3 * dx - 0.15 * dy, -0.3 * dy + 0.15 * dx);
  }
  stroke(path, {"#222222", false, 0.9});
}

std::string Plot::ticks(bool horizontal) const {
  const Axis& axis = horizontal ? x_ : y_;
  // A short axis has room for fewer labels.
  const double rough = (axis.high - axis.low) / std::clamp(horizontal ? width_ / 50 : height_ / 30, 1.0, 5.0);
  double step = std::pow(10.0, std::floor(std::log10(rough)));
  step *= rough > 7 * step ? 10 : rough > 3 * step ? 5 : rough > 1.4 * step ? 2 : 1;
  if (axis.logarithmic) step = std::max(step, 1.0);
  std::string text;
  constexpr int most_ticks = 12;
  for (int n = 0; n < most_ticks; ++n) {
    const double value = (std::ceil(axis.low / step - tick_slack) + n) * step + 0.0;
    if (!(value <= axis.high + tick_slack * step)) break;
    const std::string label = axis.logarithmic && std::abs(value) > 3
                                  ? fmt::format("1e{:.0f}", value)
                                  : fmt::format("{:.6g}", axis.logarithmic ? std::pow(10, value) : value);
    const Point2 at = pixel({value, value});
    text += horizontal ? fmt::format(R"(<path d="M{:.1f} {:.1f}v4" stroke="#222"/>)", at.x, height_) +
                             svg_text(at.x, height_ + 17, "middle", label)
                       : fmt::format(R"(<path d="M0 {:.1f}h-4" stroke="#222"/>)", at.y) +
                             svg_text(-7, at.y + 4, "end", label);
  }
  return text;
}

std::string Plot::svg() const {
  const double legend_height = legend_line * static_cast<double>(legend_rows_);
  const double whole_width =
      is_column_ ? column_width
                 : left_margin + std::max(width_ + margin_, (width_ + 1.15 * text_width(title_)) / 2);
  const double whole_height = top_margin + (is_column_ ? height_ + bottom_margin + legend_height + 4
                                                       : std::max(height_ + bottom_margin, legend_height));
  const double cut = is_column_ ? top_margin - 8 : 0;
  const std::string size = is_column_
                               ? fmt::format(R"(width="{}mm" height="{:.1f}mm")", column_millimetres,
                                             (whole_height - cut) * column_millimetres / column_width)
                               : fmt::format(R"(width="{:.0f}" height="{:.0f}")", whole_width, whole_height);
  return fmt::format(
      R"svg(<svg xmlns="http://www.w3.org/2000/svg" {0} viewBox="{1}" font-family="sans-serif" font-size="12" role="img">)svg"
      R"svg(<title>{2}</title><rect width="100%" height="200%" fill="white"/><g transform="translate({3} {4})"><svg width="{5}" height="{6}">{7}</svg>)svg"
      R"svg(<rect width="{5}" height="{6}" fill="none" stroke="#222"/>{8}{9}{10}{11}{12}{13}</g></svg>)svg"
      "\n",
      size, fmt::format("0 {:.0f} {:.0f} {:.0f}", cut, whole_width, whole_height - cut), escaped(title_),
      left_margin, top_margin, width_, height_, inside_, ticks(true), ticks(false),
      is_column_ ? "" : svg_text(width_ / 2, -11, "middle", title_, R"( font-weight="bold")"),
      svg_text(width_ / 2, height_ + 36, "middle", x_.label),
      svg_text(-height_ / 2, -53, "middle", y_.label, R"svg( transform="rotate(-90)")svg"), outside_);
}

}  // namespace triad
