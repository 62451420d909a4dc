#include "shop/correct.h"

#include <fmt/core.h>

#include "core/text.h"
#include "db/inspections.h"
#include "shop/calculate.h"
#include "shop/reprint.h"
#include "shop/save.h"

namespace cradle {

Revision save_correction(Shop& shop, const InspectionRecord& inspection, Authorship made) {
  const InspectedPart& part = inspection.part;
  const std::string text =
      shop.use([&](Connection& database) { return load_result(database, part.job, inspection.number); })
          .corrected_text;
  if (text.empty()) {
    throw Conflict(
        fmt::format("Inspection {} proposes no correction. Its page says why.", inspection.number));
  }
  const Revision base = load_revision(shop, {.job = part.job, .revision = part.revision});
  shop.calculate([&] { return regenerate(open_revision(base)); });  // another release may have proposed it
  if (trimmed(made.reason).empty())
    made.reason = fmt::format("Correction of the {} from inspection {}", part.member, inspection.number);
  made.inspection = inspection.number;
  return save_revision(shop, base.reference(),
                       calculate_revision(shop, {.bytes = text, .source = "the corrected job"}, &base), made);
}

}  // namespace cradle
