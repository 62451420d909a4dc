#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "db/file/connection.h"
#include "records/accounts.h"

namespace cradle {

// The shop's users. Passwords are stored only as Argon2id hashes, and tokens as SHA-256 hashes. Names are
// matched ignoring case and accents.

void add_account(Connection& database, const Account& account, const std::string& password);
void remove_account(Connection& database, const std::string& name);
void set_password(Connection& database, const std::string& name, const std::string& password);
void set_role(Connection& database, const std::string& name, Role role);
std::vector<Account> all_accounts(Connection& database);
bool has_accounts(Connection& database);
std::optional<Account> account_with_password(Connection& database, const std::string& name,
                                             const std::string& password);
std::string issue_token(Connection& database, const std::string& name,
                        std::optional<std::chrono::seconds> lifetime = std::nullopt);
std::optional<Account> account_with_token(Connection& database, const std::string& token);
void revoke_token(Connection& database, const std::string& token);
void revoke_all_tokens(Connection& database, const std::string& name);

}  // namespace cradle
