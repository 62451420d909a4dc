#include "records/queries.h"

namespace cradle {

const std::vector<SortOrder>& sort_orders() {
  static const std::vector<SortOrder> orders = {
      {"revised", "revised_at"},    {"id", "id"},
      {"name", "name_key"},         {"part_number", "part_number_key"},
      {"customer", "customer_key"}, {"teeth", "teeth"},
      {"ratio", "ratio"},           {"diameter", "diameter"},
      {"offset", "pinion_offset"},  {"status", "status"}};
  return orders;
}

}  // namespace cradle
