#pragma once

// Coordinates on the side view of a tooth, and the grid of points at which flanks are compared.

#include <vector>

#include "blanks/blank.h"

namespace cradle {

/// A place in a member's axial section, in millimetres. z runs along the axis from the crossing point toward
/// the back, and r runs out from the axis.
struct Section {
  double z = 0;
  double r = 0;
};

/// A place on a tooth's face. u runs from -1 at the toe to 1 at the heel, along the pitch cone. v runs square
/// to the pitch cone, from -1 at one clearance above the root cone to 1 at the face cone.
struct FacePlace {
  double u = 0;
  double v = 0;
};

/// The size of a grid on the face. Column 1 is at the toe and row 1 at the root. Nodes are listed row by row.
struct GridSize {
  int columns = 9;
  int rows = 5;
  /// The grid covers this much of u and v either way.
  double span = 0.8;

  [[nodiscard]] std::vector<FacePlace> places() const;
};

/// The side view of a tooth. Heights are square to the pitch cone, positive toward the tip.
class ToothFace {
 public:
  ToothFace(const Blank& blank, Member member);

  [[nodiscard]] Section at(FacePlace place) const { return at_height(place.u, height_of(place)); }
  [[nodiscard]] std::vector<Section> grid(const GridSize& size = {}) const;
  [[nodiscard]] FacePlace place_of(Section section) const;
  [[nodiscard]] Section pitch_point() const { return at_height(pitch_point_u_, 0); }
  [[nodiscard]] double pitch_point_u() const { return pitch_point_u_; }

  [[nodiscard]] Section at_height(double u, double height) const;
  [[nodiscard]] double height_of(FacePlace place) const;
  [[nodiscard]] double height_of(Section section) const {
    return section.r * cos_pitch_ - (section.z + apex_) * sin_pitch_;
  }
  [[nodiscard]] double u_of(Section section) const {
    return ((section.z + apex_) * cos_pitch_ + section.r * sin_pitch_ - middle_) / half_width_;
  }
  [[nodiscard]] double root_height(double u) const { return root_.middle + u * root_.rise; }
  [[nodiscard]] double tip_height(double u) const { return tip_.middle + u * tip_.rise; }
  [[nodiscard]] double half_width() const { return half_width_; }

  /// The distance outside the root cone, square to it.
  [[nodiscard]] double above_root(Section section) const {
    return section.r * cos_root_ - (section.z + root_apex_) * sin_root_;
  }

  /// Unit directions in the section: toward the heel along the pitch cone, and out of the root cone.
  [[nodiscard]] Section along_pitch_cone() const { return {cos_pitch_, sin_pitch_}; }
  [[nodiscard]] Section root_normal() const { return {-sin_root_, cos_root_}; }

 private:
  struct HeightLine {
    double middle;
    double rise;
  };

  double sin_pitch_, cos_pitch_, apex_;
  double sin_root_, cos_root_, root_apex_;
  double half_width_, middle_, pitch_point_u_, clearance_;
  HeightLine root_{};
  HeightLine tip_{};
};

}  // namespace cradle
