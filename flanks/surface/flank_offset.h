#pragma once

// Departures from a member's designed flanks that a job keeps, such as a master or the change in heat
// treatment.

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "flanks/surface/deviation_grid.h"

namespace cradle {

/// A member's wanted departure from its design, as an inspection would read it.
struct FlankOffset {
  /// Each flank's deviations, with the centre at zero. Empty if the flank has none.
  BySide<std::optional<DeviationGrid>> form;
  Length thickness;
  /// Where the offset came from, in words.
  std::string source;
  /// The `design_mark` of the design that the offset belongs to. Empty where that is not known.
  std::string design;
  /// The marks of the inspections in which the offset was measured.
  std::vector<std::string> inspections;
  /// The `shape_marks` of the flanks that the offset is measured from. Empty where the job does not say.
  std::vector<double> counts_from;
  /// How an old part, to which a mate is fitted, was located along its axis. `custom` means that the job's
  /// own blank was located by assuming that the part has the customary addendum.
  enum class PlacedBy { mounting_face, face_cone, custom };
  PlacedBy placed_by = PlacedBy::mounting_face;

  [[nodiscard]] bool is_given() const { return form.concave || form.convex || in_mm(thickness) != 0; }
  /// A flank's deviations, which are all zero if it has none.
  [[nodiscard]] DeviationGrid grid(Side side) const { return form[side].value_or(DeviationGrid()); }
  [[nodiscard]] double at(Side side, std::size_t node) const { return form[side] ? (*form[side])[node] : 0; }
  [[nodiscard]] double at(Side side, FacePlace place) const { return form[side] ? form[side]->at(place) : 0; }
  /// This offset plus `times` the other. The sum has only a form and a thickness, and no source or marks.
  [[nodiscard]] FlankOffset plus(double times, const FlankOffset& other) const;
};

/// The grids of these flanks of an offset.
CutForm form_of(const FlankOffset& offset, const std::vector<Side>& sides);

/// A part's stage: before heat treatment, after it, and after lapping.
enum class Stage { soft, hard, lapped };
inline constexpr std::array<std::string_view, 3> kStageNames{"soft", "hard", "lapped"};
inline std::string_view name_of(Stage stage) { return kStageNames.at(static_cast<std::size_t>(stage)); }

/// What a member's parts should be, beyond its design.
struct Target {
  FlankOffset master;
  /// The change in heat treatment: the hard part less the soft part.
  FlankOffset heat_treatment;
  /// What the machine on which an old summary was proven adds to that summary's flanks. A master, if there is
  /// one, is used instead.
  FlankOffset as_proven;

  [[nodiscard]] FlankOffset at(Stage stage) const {
    return (master.is_given() ? master : as_proven).plus(stage == Stage::soft ? -1 : 0, heat_treatment);
  }
};

/// The parts of a target that a user sets and removes directly.
inline constexpr std::array kChosenTargetParts{&Target::master, &Target::heat_treatment};
inline std::string_view name_of(FlankOffset Target::*part) {
  return part == &Target::master ? "master" : "change in heat treatment";
}

}  // namespace cradle
