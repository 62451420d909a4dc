#include "settings/verifying/measured_check.h"

#include "core/fitting/least_squares.h"

namespace cradle {
namespace {

const Message<Key, Text> kMeasuredAgainstOtherFlanks{
    "measured-against-other-flanks",
    "{} counts from other flanks than the {}'s settings and the blank now give.",
    "Put those back, or measure the part again. If the {1} is to be new too, remove that table."};
const Message<Text, FineLength> kEaseOffWithMeasuredPart{
    "ease-off-with-measured-part",
    "The ease-off is calculated with the {} as it was measured, which is {} RMS from what its settings cut."};
const Message<Text, Text, FineLength> kEaseOffWithPartMeasuredIn{
    "ease-off-with-part-measured-in",
    "The ease-off is calculated with the {} as it was measured in {}, which is {} RMS from what its settings "
    "cut."};
const Message<Text, FineLength, Key> kNewPartUnlikeMeasured{
    "new-part-unlike-measured",
    "The contact is calculated with the measured {0}. A new {0} cut to these settings would differ from it "
    "by {1} "
    "RMS, and would bear differently.",
    "For a whole new set, remove {2}."};
const Message<Text, Text, Key> kOldPartMountingDistanceUnknown{
    "old-part-mounting-distance-unknown",
    "The old {}'s mounting distance is not known, so the new {} may sit well out of place in the housing.",
    "Measure it, scan the mounting face, and recover the job again. If the {0} is to be new too, remove "
    "{2}."};
const Message<Text, Text> kOldPartPlacedByTeeth{
    "old-part-placed-by-teeth",
    "The old {} was placed by its teeth, and not by its mounting face, so the new {} may not suit it in the "
    "housing.",
    "Give the {0}'s mounting distance, scan that face, and fit the mate again."};

Key measured_table_key(Member member) { return "[" + key_of(member, "measured") + "]"; }

}  // namespace

Check check_measured(const GearSet& set, Member member, const MeasuredFlanks& measured,
                     std::vector<Warning>& warnings) {
  const std::string name(name_of(member));
  if (!counts_from(measured, set[member]))
    return {CheckKind::measured, name, false, kMeasuredAgainstOtherFlanks(measured_table_key(member), name)};
  const Length apart = worst_flank_rms(form_of(measured, {Side::concave, Side::convex}));
  if (in_mm(apart) > kEaseOffTolerance)
    warnings.push_back(
        {kNewPartUnlikeMeasured(name, apart, measured_table_key(member)), cuts_to_warn(member)});
  return {CheckKind::measured, name, true,
          measured.source.empty() ? kEaseOffWithMeasuredPart(name, apart)
                                  : kEaseOffWithPartMeasuredIn(name, measured.source, apart)};
}

std::optional<Check> check_placed(Member member, const MeasuredFlanks& measured) {
  using enum FlankOffset::PlacedBy;
  if (measured.placed_by == mounting_face) return std::nullopt;
  const std::string name(name_of(member));
  const Text mate = name_of(mate_of(member));
  return Check{CheckKind::mounting_distance, name, false,
               measured.placed_by == custom
                   ? kOldPartMountingDistanceUnknown(name, mate, measured_table_key(member))
                   : kOldPartPlacedByTeeth(name, mate)};
}

}  // namespace cradle
