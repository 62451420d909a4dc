#pragma once

// A figure is a drawing of lines, areas and labels that belongs to no format.

#include <optional>
#include <string>
#include <vector>

namespace cradle {

/// A colour is written as 0xRRGGBB.
using Colour = unsigned;
inline constexpr Colour kBlack = 0x000000;
inline constexpr Colour kWhite = 0xFFFFFF;
inline constexpr Colour kGrey = 0x888888;

/// A place in a figure: millimetres on paper, x to the right and y down.
struct Spot {
  double x = 0;
  double y = 0;
};

/// A line through `spots`, closed if it is filled or `closed`.
struct Shape {
  std::vector<Spot> spots;
  std::optional<Colour> stroke = kBlack;
  std::optional<Colour> fill;
  double width = 0.25;
  bool closed = false;
  bool dashed = false;
};

enum class Anchor { start, middle, end };

/// One line of text, with its baseline at `at`.
struct Label {
  Spot at;
  std::string text;
  double size = 3;
  Anchor anchor = Anchor::start;
  bool bold = false;
  Colour colour = kBlack;
};

/// A drawing that HTML shows as SVG and PDF draws with Cairo. Labels lie over shapes.
struct Figure {
  /// The caption is also what a screen reader says for the figure.
  std::string caption;
  double width = 90;
  double height = 50;
  std::vector<Shape> shapes;
  std::vector<Label> labels;
};

}  // namespace cradle
