#pragma once

#include <optional>
#include <vector>

#include "flanks/surface/cut_member.h"

namespace cradle {

/// A place on one tooth where metal stands too high, or is missing.
struct Defect {
  /// `in_tip_path` is metal in a fillet or the root that the mate's tip would strike.
  enum class Kind { raised, missing, in_tip_path };
  /// What its shape, and the other teeth, say of it. `form` is the flank's own smooth error, where that
  /// passes the limit. `damage` is on a few teeth. The rest are on nearly all of them.
  enum class Cause { form, damage, short_roll, along_tips, along_roots, along_teeth, on_every_tooth };

  /// A point as it was measured.
  struct Spot {
    FacePlace place;
    /// About the axis, in the part frame.
    double angle = 0;
    /// In millimetres.
    double height = 0;
  };

  Kind kind = Kind::raised;
  Cause cause = Cause::damage;
  /// From 0.
  int tooth = 0;
  /// In a fillet or the root, it is the nearer flank.
  Side side = Side::concave;
  /// Where it is highest or deepest, and the corners of the box that holds it.
  FacePlace place;
  FacePlace from;
  FacePlace to;
  /// From its tooth's own place, plus for excess metal; or how far it stands into the path of the tip.
  Length height;
  /// Along the tooth and across it, and in square millimetres.
  Length length;
  Length width;
  double area = 0;
  /// An even choice of its points. A defect of form has none.
  std::vector<Spot> spots;

  /// Whether the next part from the same set-up will have it too, whatever is done to the dials.
  [[nodiscard]] bool is_from_cutting() const { return cause != Cause::form && cause != Cause::damage; }
};

/// A generated flank whose cradle stopped before the blades had reached one corner.
struct ShortRoll {
  Side side = Side::concave;
  /// The cradle's turn from its set angle when it stopped, and 1 if it should have gone on to more, else -1.
  double stopped_at = 0;
  int way = 1;
  /// From the job's sheet: how far the cradle had still to go, and its reading there.
  Angle short_by;
  Angle clears_at;
  bool at_toe = false;
};

/// What the whole surface of a scanned part shows.
struct SurfaceFindings {
  /// By tooth, and then by flank.
  std::vector<Defect> defects;
  std::vector<ShortRoll> short_rolls;
  /// The highest and the deepest patch of any flank, whether or not it passes the limit. Neither is negative.
  Length highest;
  Length deepest;
  /// The furthest that metal stands into the path of the mate's tip. Empty if the slots were not all seen and
  /// nothing does, or that path is not known.
  std::optional<Length> into_tip_path;
  /// In square millimetres: the patch that is judged, and the smallest that this scan has the points to show.
  double patch_area = 1;
  double smallest_patch = 0;
};

}  // namespace cradle
