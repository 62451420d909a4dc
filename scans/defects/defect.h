#pragma once

// The defects that a scan shows on the surface of the teeth, such as nicks, chips and uncut stock.

#include <optional>
#include <vector>

#include "flanks/surface/cut_member.h"

namespace cradle {

/// A place on one tooth where metal stands too high, or is missing.
struct Defect {
  /// `in_tip_path` is metal in a fillet or the root that the mate's tip would strike.
  enum class Kind { raised, missing, in_tip_path };
  /// The cause that the defect's shape and the other teeth suggest. `form` is the flank's own smooth error,
  /// where that passes the limit. `damage` is on a few teeth. The other causes show on nearly all the teeth.
  enum class Cause { form, damage, short_roll, along_tips, along_roots, along_teeth, on_every_tooth };

  /// A point as it was measured.
  struct Spot {
    FacePlace place;
    /// The angle is about the axis, in the part frame.
    double angle = 0;
    /// The height is in millimetres.
    double height = 0;
  };

  Kind kind = Kind::raised;
  Cause cause = Cause::damage;
  /// The tooth is counted from 0.
  int tooth = 0;
  /// For a defect in a fillet or the root, this is the nearer flank.
  Side side = Side::concave;
  /// Where the defect is highest or deepest, and the corners of the box that holds it.
  FacePlace place;
  FacePlace from;
  FacePlace to;
  /// The height above the tooth's own flank, positive for excess metal. For `in_tip_path` it is how far the
  /// metal stands into that path.
  Length height;
  /// The defect's size along the tooth and across it, and its area in square millimetres.
  Length length;
  Length width;
  double area = 0;
  /// An evenly spread sample of the defect's points. A defect of form has none.
  std::vector<Spot> spots;

  /// Whether the next part from the same set-up will have it too, whatever is done to the dials.
  [[nodiscard]] bool is_from_cutting() const { return cause != Cause::form && cause != Cause::damage; }
};

/// A generated flank whose cradle stopped before the blades had reached one corner.
struct ShortRoll {
  Side side = Side::concave;
  /// The cradle's turn from its set angle when it stopped. `way` is 1 if it should have gone on to a greater
  /// angle, and -1 if to a lesser one.
  double stopped_at = 0;
  int way = 1;
  /// How far the cradle had still to go, and its reading there. Both come from the job's sheet.
  Angle short_by;
  Angle clears_at;
  bool at_toe = false;
};

/// What the whole surface of a scanned part shows.
struct SurfaceFindings {
  /// The defects are sorted by tooth, and then by flank.
  std::vector<Defect> defects;
  std::vector<ShortRoll> short_rolls;
  /// The highest and the deepest patch of any flank, whether or not it passes the limit. Neither is negative.
  Length highest;
  Length deepest;
  /// The furthest that metal stands into the path of the mate's tip. Empty if that path is not known, or if
  /// some slots were not seen and the others are clear.
  std::optional<Length> into_tip_path;
  /// The area of the patch that is judged, and the smallest area that this scan has enough points to show.
  /// Both are in square millimetres.
  double patch_area = 1;
  double smallest_patch = 0;
};

}  // namespace cradle
