#include "shop/admin/accounts.h"

#include <fmt/core.h>
#include <pwd.h>
#include <unistd.h>

#include "db/tables/accounts.h"

namespace cradle {

std::string local_user() {
  static const std::string name = [] {
    const passwd* entry = getpwuid(getuid());
    return entry == nullptr ? fmt::format("user {}", getuid()) : entry->pw_name;
  }();
  return name;
}

void add_account(Shop& shop, const Account& account, const std::string& password) {
  shop.use([&](Connection& database) { add_account(database, account, password); });
}

void remove_account(Shop& shop, const std::string& name) {
  shop.use([&](Connection& database) { remove_account(database, name); });
}

void set_password(Shop& shop, const std::string& name, const std::string& password) {
  shop.use([&](Connection& database) { set_password(database, name, password); });
}

void set_role(Shop& shop, const std::string& name, Role role) {
  shop.use([&](Connection& database) { set_role(database, name, role); });
}

std::vector<Account> all_accounts(Shop& shop) {
  return shop.use([&](Connection& database) { return all_accounts(database); });
}

bool has_accounts(Shop& shop) {
  return shop.use([&](Connection& database) { return has_accounts(database); });
}

std::optional<Account> account_with_password(Shop& shop, const std::string& name,
                                             const std::string& password) {
  return shop.use([&](Connection& database) { return account_with_password(database, name, password); });
}

std::string issue_token(Shop& shop, const std::string& name, std::optional<std::chrono::seconds> lifetime) {
  return shop.use([&](Connection& database) { return issue_token(database, name, lifetime); });
}

std::optional<Account> account_with_token(Shop& shop, const std::string& token) {
  return shop.use([&](Connection& database) { return account_with_token(database, token); });
}

void revoke_token(Shop& shop, const std::string& token) {
  shop.use([&](Connection& database) { revoke_token(database, token); });
}

void revoke_all_tokens(Shop& shop, const std::string& name) {
  shop.use([&](Connection& database) { revoke_all_tokens(database, name); });
}

}  // namespace cradle
