#include "scans/measurement/defect_words.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <tuple>

#include "scans/measurement/verdict.h"

namespace cradle {
namespace {

const Message<FineLength, Text, Text> kMetalInTipPath{
    "metal-in-tip-path", "Metal stands up to {} into the path of the mate's tip, beside the {} flank of {}."};
const Message<Text, Text, FineLength, Count, Count> kRaisedMetalOnFlank{
    "raised-metal-on-flank",
    "The {} flank of {} has raised metal, up to {} high, at {} % to heel, {} % to tip."};
const Message<Text, Text, FineLength, Count, Count> kMissingMetalOnFlank{
    "missing-metal-on-flank",
    "The {} flank of {} has missing metal, up to {} deep, at {} % to heel, {} % to tip."};

// One of these notes follows each sentence above, and says where to look.
const Message<> kDefectIsFormError{"defect-is-form-error", "It is the flank's own error of form."};
const Message<> kDefectLikeChip{"defect-like-chip", "Look there for a chip or a dent."};
const Message<> kDefectLikeNick{"defect-like-nick",
                                "Look there for a nick, a burr or dirt. Remove it, and scan again."};
const Message<> kDefectFromShortRoll{"defect-from-short-roll",
                                     "A corner of stock on every tooth means that the roll stopped short."};
const Message<> kMetalMissingAlongTips{
    "metal-missing-along-tips",
    "The tips are chamfered or turned off by more than the job's `edge_break` allows."};
const Message<> kMetalRaisedAlongTips{
    "metal-raised-along-tips", "Look for a burr along the tips, or blades too short to cut the whole depth."};
const Message<> kMetalMissingAlongRoots{"metal-missing-along-roots",
                                        "Look at the blades' points, and at how wide the roughing cut was."};
const Message<> kMetalRaisedAlongRoots{
    "metal-raised-along-roots",
    "Look for a shallow cut, or blades whose points are worn or have too large an edge radius."};
const Message<> kGrooveAlongTeeth{"groove-along-teeth",
                                  "Look for metal welded to a blade, or a blade that stands out."};
const Message<> kRidgeAlongTeeth{"ridge-along-teeth", "Look for a nick in the blades."};
const Message<> kDefectOnEveryTooth{"defect-on-every-tooth",
                                    "It is in the same place on nearly every tooth, so look at the blank, "
                                    "its chamfers and the roughing cut."};

Diagnostic advice_for(const Defect& defect) {
  using enum Defect::Cause;
  const bool is_missing = defect.kind == Defect::Kind::missing;
  switch (defect.cause) {
    case form:
      return kDefectIsFormError();
    case damage:
      return is_missing ? kDefectLikeChip() : kDefectLikeNick();
    case short_roll:
      return kDefectFromShortRoll();
    case along_tips:
      return is_missing ? kMetalMissingAlongTips() : kMetalRaisedAlongTips();
    case along_roots:
      return is_missing ? kMetalMissingAlongRoots() : kMetalRaisedAlongRoots();
    case along_teeth:
      return is_missing ? kGrooveAlongTeeth() : kRidgeAlongTeeth();
    default:
      return kDefectOnEveryTooth();
  }
}

/// Turns u or v, which run from -1 to 1, into a whole percentage of the face.
Count percent_of_face(double place) { return std::clamp(std::lround(50 + 50 * place), 0L, 100L); }

Diagnostic describe_defect(const Defect& worst, const std::vector<int>& teeth) {
  const Length size = mm(std::abs(in_mm(worst.height)));
  if (worst.kind == Defect::Kind::in_tip_path)
    return kMetalInTipPath(size, name_of(worst.side), teeth_named(teeth));
  const auto& message = worst.kind == Defect::Kind::raised ? kRaisedMetalOnFlank : kMissingMetalOnFlank;
  return message(name_of(worst.side), teeth_named(teeth), size, percent_of_face(worst.place.u),
                 percent_of_face(worst.place.v));
}

}  // namespace

std::string_view name_in_words(Defect::Kind kind) {
  return std::array{"raised metal", "missing metal",
                    "metal in the tip's path"}[static_cast<std::size_t>(kind)];
}

std::string place_in_words(const Defect& defect) {
  return fmt::format("{} % to heel, {}", percent_of_face(defect.place.u),
                     defect.kind == Defect::Kind::in_tip_path
                         ? "in the slot"
                         : fmt::format("{} % to tip", percent_of_face(defect.place.v)));
}

std::string_view cause_in_words(const Defect& defect) {
  return std::array{
      "error of form",   "damage",          "roll stopped short", "along the tips",
      "along the roots", "along the teeth", "on every tooth"}[static_cast<std::size_t>(defect.cause)];
}

bool follows_mean_form(const Comparison& comparison, const Defect& defect) {
  return defect.cause == Defect::Cause::form &&
         !comparison.limits.form.holds(deviations_of(comparison.flanks[defect.side].grid).worst());
}

Diagnostics defect_sentences(const Comparison& comparison) {
  struct Group {
    const Defect* worst = nullptr;
    std::set<int> teeth;
  };
  std::map<std::tuple<Defect::Kind, Side, Defect::Cause>, Group> groups;
  for (const Defect& defect : comparison.surface.value().defects) {
    if (follows_mean_form(comparison, defect)) continue;
    Group& group = groups[{defect.kind, defect.side, defect.cause}];
    group.teeth.insert(defect.tooth);
    if (group.worst == nullptr || std::abs(in_mm(defect.height)) > std::abs(in_mm(group.worst->height)))
      group.worst = &defect;
  }

  Diagnostics sentences;
  sentences.reserve(groups.size());
  for (const auto& [key, group] : groups) {
    const std::vector<int> teeth(group.teeth.begin(), group.teeth.end());
    sentences.push_back(describe_defect(*group.worst, teeth).then(advice_for(*group.worst)));
  }
  return sentences;
}

}  // namespace cradle
