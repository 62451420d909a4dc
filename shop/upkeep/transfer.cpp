#include "shop/upkeep/transfer.h"

#include "db/transfer.h"
#include "summaries/render/stored_sheet.h"

namespace cradle {

std::string export_job(Shop& shop, std::int64_t job) {
  return shop.use([&](Connection& database) { return export_job(database, job); });
}

Imported import_job(Shop& shop, std::string_view bytes, const std::string& source, bool as_copy) {
  return shop.use(
      [&](Connection& database) { return import_job(database, bytes, source, as_copy, sheet_from); });
}

Json imported_json(const Imported& imported) {
  return Json::object()
      .set("id", imported.job)
      .set("revision", imported.revision)
      .set("new", imported.is_new)
      .set("entries_added", imported.entries_added);
}

}  // namespace cradle
