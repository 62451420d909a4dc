#include "settings/check.h"

#include <array>

namespace cradle {
namespace {

/// The rows are in the order of CheckKind.
constexpr std::array<CheckInfo, 16> kSummaryChecks{{
    {CheckKind::from_parts, "from_parts", "From the parts"},
    {CheckKind::ratio, "ratio", "Ratio", FailureCause::named},
    {CheckKind::machine, "machine", "Machine", FailureCause::machine},
    {CheckKind::moved, "moved", "Moved", FailureCause::named},
    {CheckKind::measured, "measured", "Measured", FailureCause::named},
    {CheckKind::mounting_distance, "mounting_distance", "Mounting distance", FailureCause::named},
    {CheckKind::ease_off, "ease_off", "Ease-off"},
    {CheckKind::root, "root", "Root"},
    {CheckKind::thickness, "thickness", "Thickness"},
    {CheckKind::teeth, "teeth", "Teeth"},
    {CheckKind::contact, "contact", "Contact"},
    {CheckKind::rolling, "rolling", "Rolling"},
    {CheckKind::cutter_path, "cutter_path", "Cutter's path"},
    {CheckKind::clearance, "clearance", "Clearance"},
    {CheckKind::corrected_flank, "corrected_flank", "Corrected flank", FailureCause::named},
    {CheckKind::corrected_slot, "corrected_slot", "Corrected depth and slot", FailureCause::named},
}};

}  // namespace

const CheckInfo& info_of(CheckKind kind) { return kSummaryChecks.at(static_cast<std::size_t>(kind)); }

std::string Check::name() const {
  const std::string title(info_of(kind).title);
  return subject.empty() ? title : title + ", " + subject;
}

Diagnostic Check::named_detail() const {
  Diagnostic named = detail.under(name());
  named.keys = keys;
  return named;
}

}  // namespace cradle
