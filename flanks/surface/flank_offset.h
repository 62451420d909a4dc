#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "blanks/tooth_face.h"

namespace cradle {

/// A member's wanted departure from its design, as an inspection would read it.
struct FlankOffset {
  /// In millimetres on the standard grid, row by row, with the centre at zero. Empty for none.
  BySide<std::vector<double>> form;
  Length thickness;
  /// Where it came from, in words.
  std::string source;
  /// The `design_mark` of the design that it belongs to. Empty where that is not known.
  std::string design;
  /// The marks of the inspections that it was measured in.
  std::vector<std::string> inspections;
  /// The `shape_marks` of the flanks that it counts from. Empty where the job does not say.
  std::vector<double> counts_from;
  /// For an old part that a mate is fitted to: what put it in its place along its axis. With `custom`, the
  /// job's own blank was placed by taking the part's addendum to be customary.
  enum class PlacedBy { mounting_face, face_cone, custom };
  PlacedBy placed_by = PlacedBy::mounting_face;

  [[nodiscard]] bool is_given() const {
    return !form.concave.empty() || !form.convex.empty() || in_mm(thickness) != 0;
  }
  [[nodiscard]] double at(Side side, std::size_t node) const {
    return form[side].empty() ? 0 : form[side][node];
  }
  /// Straight between the nodes, and on past the outer ones.
  [[nodiscard]] double at(Side side, FacePlace place) const;
  /// The sum has no source.
  [[nodiscard]] FlankOffset plus(double times, const FlankOffset& other) const;
};

/// Before heat treatment, after it, and after lapping.
enum class Stage { soft, hard, lapped };
inline constexpr std::array<std::string_view, 3> kStageNames{"soft", "hard", "lapped"};
inline std::string_view name_of(Stage stage) { return kStageNames.at(static_cast<std::size_t>(stage)); }

/// What a member's parts should be, beyond its design.
struct Target {
  FlankOffset master;
  /// Hard less soft.
  FlankOffset heat_treatment;
  /// What the machine on which an old summary was proven adds to it. A master takes its place.
  FlankOffset as_proven;

  [[nodiscard]] FlankOffset at(Stage stage) const {
    return (master.is_given() ? master : as_proven).plus(stage == Stage::soft ? -1 : 0, heat_treatment);
  }
};

/// The parts of a target that a task of their own puts in and takes out.
inline constexpr std::array kChosenTargetParts{&Target::master, &Target::heat_treatment};
inline std::string_view name_of(FlankOffset Target::*part) {
  return part == &Target::master ? "master" : "change in heat treatment";
}

}  // namespace cradle
