#pragma once

#include <string>

#include "blanks/tooth_face.h"
#include "summaries/render/figure.h"

namespace cradle {

/// A figure of a tooth's face, drawn as a box with the toe on the left and the tip at the top.
class FacePlot {
 public:
  explicit FacePlot(std::string caption, double width = 91, double height = 40);

  [[nodiscard]] Spot spot(FacePlace place) const;
  void add(Shape shape) { figure_.shapes.push_back(std::move(shape)); }
  /// Writes text centred on a place.
  void label(FacePlace place, std::string text, double size = 2.9);

  /// Returns the figure, with the box drawn over the shapes and its four sides named.
  [[nodiscard]] Figure finish() const;

 private:
  Figure figure_;
};

}  // namespace cradle
