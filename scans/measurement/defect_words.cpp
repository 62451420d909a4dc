#include "scans/measurement/defect_words.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <tuple>

#include "core/printing.h"
#include "scans/measurement/verdict.h"

namespace cradle {
namespace {

std::string_view advice_for(const Defect& defect) {
  using enum Defect::Cause;
  const bool is_missing = defect.kind == Defect::Kind::missing;
  switch (defect.cause) {
    case form:
      return "It is the flank's own error of form.";
    case damage:
      return is_missing ? "Look there for a chip or a dent."
                        : "Look there for a nick, a burr or dirt. Remove it, and scan again.";
    case short_roll:
      return "A corner of stock on every tooth means that the roll stopped short.";
    case along_tips:
      return is_missing ? "The tips are chamfered or turned off by more than the job's edge_break allows."
                        : "Look for a burr along the tips, or blades too short to cut the whole depth.";
    case along_roots:
      return is_missing ? "Look at the blades' points, and at how wide the roughing cut was."
                        : "Look for a shallow cut, or blades whose points are worn or have too large an edge "
                          "radius.";
    case along_teeth:
      return is_missing ? "Look for metal welded to a blade, or a blade that stands out."
                        : "Look for a nick in the blades.";
    default:
      return "It is in the same place on nearly every tooth, so look at the blank, its chamfers and the "
             "roughing cut.";
  }
}

}  // namespace

std::string_view name_in_words(Defect::Kind kind) {
  return std::array{"raised metal", "missing metal",
                    "metal in the tip's path"}[static_cast<std::size_t>(kind)];
}

std::string place_in_words(const Defect& defect) {
  const auto percent = [](double share) { return std::clamp(std::lround(50 + 50 * share), 0L, 100L); };
  return fmt::format("{} % to heel, {}", percent(defect.place.u),
                     defect.kind == Defect::Kind::in_tip_path
                         ? "in the slot"
                         : fmt::format("{} % to tip", percent(defect.place.v)));
}

std::string_view cause_in_words(const Defect& defect) {
  return std::array{
      "error of form",   "damage",          "roll stopped short", "along the tips",
      "along the roots", "along the teeth", "on every tooth"}[static_cast<std::size_t>(defect.cause)];
}

bool follows_mean_form(const Comparison& comparison, const Defect& defect) {
  return defect.cause == Defect::Cause::form &&
         !comparison.limits.form.holds(worst_of(comparison.flanks[defect.side].grid));
}

std::vector<std::string> defect_sentences(const Comparison& comparison) {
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

  std::vector<std::string> sentences;
  sentences.reserve(groups.size());
  const Units units = comparison.options.job_units;
  for (const auto& [key, group] : groups) {
    const Defect& worst = *group.worst;
    const std::string height = print_small(mm(std::abs(in_mm(worst.height))), units);
    const std::string teeth = teeth_named({group.teeth.begin(), group.teeth.end()});
    sentences.push_back(
        worst.kind == Defect::Kind::in_tip_path
            ? fmt::format(
                  "Metal stands up to {} into the path of the mate's tip, beside the {} flank of {}. {}",
                  height, name_of(worst.side), teeth, advice_for(worst))
            : fmt::format("The {} flank of {} has {}, up to {} {}, at {}. {}", name_of(worst.side), teeth,
                          name_in_words(worst.kind), height,
                          worst.kind == Defect::Kind::raised ? "high" : "deep", place_in_words(worst),
                          advice_for(worst)));
  }
  return sentences;
}

}  // namespace cradle
