#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "db/file/connection.h"

namespace cradle {

/// Each may do all that the one before may. A viewer reads, an inspector also records inspections, and an
/// engineer also changes jobs and machines.
enum class Role { viewer, inspector, engineer };

std::string role_name(Role role);
Role role_named(std::string_view name);

struct Account {
  std::string name;
  Role role = Role::viewer;
};

/// The system's name for whoever runs this program. It is the author where there is no login.
std::string local_user();

/// Throws Conflict if the name is taken, and InputError for a password under 8 characters.
void add_account(Connection& database, const Account& account, const std::string& password);
/// Also ends the user's sessions and tokens.
void remove_account(Connection& database, const std::string& name);
/// Also ends the user's sessions.
void set_password(Connection& database, const std::string& name, const std::string& password);
void set_role(Connection& database, const std::string& name, Role role);

std::vector<Account> all_accounts(Connection& database);
bool has_accounts(Connection& database);

/// Takes as long for an unknown name as for a wrong password.
std::optional<Account> account_with_password(Connection& database, const std::string& name,
                                             const std::string& password);

/// A new secret: a browser's session if it has a lifetime, else an API token. Only its hash is stored.
std::string issue_token(Connection& database, const std::string& name,
                        std::optional<std::chrono::seconds> lifetime = std::nullopt);
std::optional<Account> account_with_token(Connection& database, const std::string& token);
void revoke_token(Connection& database, const std::string& token);
void revoke_all_tokens(Connection& database, const std::string& name);

}  // namespace cradle
