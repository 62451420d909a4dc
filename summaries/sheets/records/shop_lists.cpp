#include "summaries/sheets/records/shop_lists.h"

#include <tuple>

#include "core/times.h"

namespace cradle {

Report machines_report(const std::vector<StoredMachine>& machines) {
  Table table{.heading = {"Name", "Changed", "By"}, .style = Table::Style::prose};
  Json list = Json::array();
  for (const StoredMachine& stored : machines) {
    const auto& [machine, changed_at, author] = std::tie(stored.machine, stored.changed_at, stored.author);
    table.rows.push_back({machine.name, shown_time(changed_at), author});
    list.add(Json::object()
                 .set("name", machine.name)
                 .set("changed_at", changed_at)
                 .set("author", author)
                 .set("id", stored.id));
  }
  return {.title = "Machines", .pages = {{"List", {table}}}, .data = Json::object().set("machines", list)};
}

Report accounts_report(const std::vector<Account>& accounts) {
  Table table{.heading = {"Name", "Role"}, .style = Table::Style::prose};
  Json users = Json::array();
  for (const Account& account : accounts) {
    table.rows.push_back({account.name, role_name(account.role)});
    users.add(Json::object().set("name", account.name).set("role", role_name(account.role)));
  }
  return {.title = "Users", .pages = {{"List", {table}}}, .data = Json::object().set("users", users)};
}

}  // namespace cradle
