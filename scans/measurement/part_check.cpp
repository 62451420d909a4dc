#include "scans/measurement/part_check.h"

#include <algorithm>
#include <cmath>

namespace cradle {
namespace {

constexpr PartCheckInfo kPartChecks[] = {
    {PartCheckKind::form, "form", "Form of the mean flank", LimitKind::either_way},
    {PartCheckKind::tooth_form, "tooth_form", "Form of each tooth", LimitKind::either_way},
    {PartCheckKind::raised_metal, "raised_metal", "Raised metal", LimitKind::size, Defect::Kind::raised},
    {PartCheckKind::missing_metal, "missing_metal", "Missing metal", LimitKind::size, Defect::Kind::missing},
    {PartCheckKind::tip_path, "tip_path", "Metal in the path of the mate's tip", LimitKind::size,
     Defect::Kind::in_tip_path},
    {PartCheckKind::broken_teeth, "broken_teeth", "Broken teeth", LimitKind::most_count},
    {PartCheckKind::thickness, "thickness", "Thickness", LimitKind::range},
    {PartCheckKind::tooth_thickness, "tooth_thickness", "Thickest tooth", LimitKind::at_most},
    {PartCheckKind::single_pitch, "single_pitch", "Single pitch", LimitKind::size},
    {PartCheckKind::cumulative_pitch, "cumulative_pitch", "Cumulative pitch", LimitKind::size},
    {PartCheckKind::runout, "runout", "Runout", LimitKind::size},
    {PartCheckKind::datums, "datums", "Place of the datums", LimitKind::size},
    {PartCheckKind::root, "root", "Root", LimitKind::range},
    {PartCheckKind::fillet, "fillet", "Fillets", LimitKind::range},
    {PartCheckKind::face_cone, "face_cone", "Face cone", LimitKind::range},
    {PartCheckKind::whole_depth, "whole_depth", "Whole depth", LimitKind::range},
    {PartCheckKind::coverage, "coverage", "Nodes with data", LimitKind::least_share}};

static_assert(std::size(kPartChecks) == static_cast<std::size_t>(PartCheckKind::coverage) + 1 &&
                  std::ranges::is_sorted(kPartChecks, {}, &PartCheckInfo::kind),
              "The table must have one row for each PartCheckKind, in the same order.");

}  // namespace

const PartCheckInfo& info_of(PartCheckKind kind) { return kPartChecks[static_cast<std::size_t>(kind)]; }

std::span<const PartCheckInfo> all_part_checks() { return kPartChecks; }

std::optional<PartCheckKind> part_check_with_key(std::string_view key) {
  const auto* found = std::ranges::find(kPartChecks, key, &PartCheckInfo::key);
  return found == std::end(kPartChecks) ? std::nullopt : std::optional(found->kind);
}

PartCheckKind check_failed_by(Defect::Kind defect) {
  return std::ranges::find(kPartChecks, std::optional(defect), &PartCheckInfo::defect)->kind;
}

bool PartCheck::is_near_limit() const {
  return found && (std::abs(*found - most) < uncertainty ||
                   (info().limit == LimitKind::range && std::abs(*found - least) < uncertainty));
}

}  // namespace cradle
