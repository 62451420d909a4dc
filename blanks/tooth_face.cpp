#include "blanks/tooth_face.h"

namespace cradle {

std::vector<FacePlace> GridSize::places() const {
  const auto spread = [this](int index, int count) {
    return count > 1 ? span * (2 * index - (count - 1)) / (count - 1) : 0;
  };
  std::vector<FacePlace> nodes;
  for (int row = 0; row < rows; ++row) {
    for (int column = 0; column < columns; ++column)
      nodes.push_back({spread(column, columns), spread(row, rows)});
  }
  return nodes;
}

ToothFace::ToothFace(const Blank& blank, Member member) : clearance_(in_mm(blank.clearance)) {
  const MemberBlank& part = blank[member];
  sin_pitch_ = sin(part.pitch_angle);
  cos_pitch_ = cos(part.pitch_angle);
  apex_ = in_mm(part.pitch_apex);
  sin_root_ = sin(part.root_angle);
  cos_root_ = cos(part.root_angle);
  root_apex_ = in_mm(part.root_apex);
  half_width_ = in_mm(part.face_width) / 2;
  middle_ = in_mm(part.outer_cone_distance) - half_width_;
  pitch_point_u_ = (in_mm(part.mean_cone_distance) - middle_) / half_width_;
  const auto line_of = [&](Angle angle, Length apex) {
    const Angle lean = angle - part.pitch_angle;
    return HeightLine{((in_mm(apex) - apex_) * sin(angle) + middle_ * sin(lean)) / cos(lean),
                      half_width_ * tan(lean)};
  };
  root_ = line_of(part.root_angle, part.root_apex);
  tip_ = line_of(part.face_angle, part.face_apex);
}

Section ToothFace::at_height(double u, double height) const {
  const double cone = middle_ + u * half_width_;
  return {cone * cos_pitch_ - height * sin_pitch_ - apex_, cone * sin_pitch_ + height * cos_pitch_};
}

double ToothFace::height_of(FacePlace place) const {
  const double bottom = root_height(place.u) + clearance_;
  return bottom + (place.v + 1) / 2 * (tip_height(place.u) - bottom);
}

FacePlace ToothFace::place_of(Section section) const {
  const double u = u_of(section);
  const double bottom = root_height(u) + clearance_;
  return {u, 2 * (height_of(section) - bottom) / (tip_height(u) - bottom) - 1};
}

std::vector<Section> ToothFace::grid(const GridSize& size) const {
  std::vector<Section> sections;
  for (const FacePlace& place : size.places()) sections.push_back(at(place));
  return sections;
}

}  // namespace cradle
