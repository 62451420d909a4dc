#include "shop/opening/measured_parts.h"

#include <charconv>

#include "core/text.h"
#include "shop/opening/open_job.h"
#include "shop/stored/inspections.h"
#include "shop/stored/revisions.h"
#include "summaries/sheets/targets/target_reports.h"

namespace cradle {
namespace {

const Message<Text> kInspectionReferenceUnreadable{
    "inspection-reference-unreadable", "{} is not an inspection.", "Write @12/3 for inspection 3 of job 12."};
const Message<Text, Text> kInspectionVoid{"inspection-void", "{} is void: {}"};

}  // namespace

InspectionReference read_inspection_reference(std::string_view typed, std::optional<std::int64_t> job) {
  const auto refuse = [&] { throw InputError(kInspectionReferenceUnreadable(in_quotes(typed))); };
  const auto count_in = [&](std::string_view digits) {
    std::int64_t count = 0;
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), count);
    if (error != std::errc() || end != digits.data() + digits.size() || count < 1) refuse();
    return count;
  };
  const std::string_view text = trimmed(typed);
  const std::size_t slash = text.find('/');
  if (slash == std::string_view::npos) {
    if (!job) refuse();
    return {.job = job.value_or(0), .number = count_in(text)};
  }
  const std::size_t first = text.starts_with('@') ? 1 : 0;
  return {.job = count_in(text.substr(first, slash - first)), .number = count_in(text.substr(slash + 1))};
}

PartHistory history_of_part(const InspectionRecord& inspection) {
  const InspectedPart& part = inspection.part;
  return {.name = inspection.name() + (part.serial.empty() ? "" : ", serial " + in_quotes(part.serial)),
          .machine = part.machine,
          .machine_id = part.machine_id,
          .cut_at = part.cut_at,
          .inspections = {part.mark},
          .inspection_name = inspection.name()};
}

void require_trusted(const InspectionRecord& inspection) {
  if (!inspection.voided.empty()) throw Conflict(kInspectionVoid(inspection.name(), inspection.voided));
  if (inspection.part.warning) throw Conflict(inspection.part.warning.under(inspection.name()));
}

MeasuredPart PartLoader::load(const InspectionRecord& inspection) {
  const std::pair key(inspection.part.job, inspection.part.revision);
  if (!summaries_.contains(key))
    summaries_.emplace(
        key, regenerate(open_revision(load_revision(shop_, {.job = key.first, .revision = key.second}))));
  MeasuredPart part = load_stored_inspection(shop_, inspection).part(summaries_.at(key));
  static_cast<PartHistory&>(part) = history_of_part(inspection);
  return part;
}

MeasuredPart PartLoader::load(const InspectionReference& reference) {
  return load(load_inspection(shop_, reference.job, reference.number));
}

Report compare_inspections(Shop& shop, const InspectionReference& first, const InspectionReference& second) {
  return shop.calculate([&] {
    PartLoader parts(shop);
    const MeasuredPart one = parts.load(first);
    return difference_report(one, parts.load(second));
  });
}

}  // namespace cradle
