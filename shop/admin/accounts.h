#pragma once

// The shop's users, with their passwords, sessions and API tokens.

#include <chrono>
#include <optional>
#include <string>
#include <vector>

#include "records/accounts.h"
#include "shop/shop.h"

namespace cradle {

/// The system's name for whoever runs this program. It is the author where there is no login.
std::string local_user();

/// Throws Conflict if the name is taken, and InputError for a password under 8 characters.
void add_account(Shop& shop, const Account& account, const std::string& password);
/// Removing a user also ends that user's sessions and tokens.
void remove_account(Shop& shop, const std::string& name);
/// A new password also ends the user's sessions.
void set_password(Shop& shop, const std::string& name, const std::string& password);
void set_role(Shop& shop, const std::string& name, Role role);

std::vector<Account> all_accounts(Shop& shop);
bool has_accounts(Shop& shop);

/// Returns the account if the password is right. It takes as long for an unknown name as for a wrong
/// password.
std::optional<Account> account_with_password(Shop& shop, const std::string& name,
                                             const std::string& password);

/// Returns a new secret. With a lifetime it is a browser's session, and without one an API token. Only its
/// hash is stored.
std::string issue_token(Shop& shop, const std::string& name,
                        std::optional<std::chrono::seconds> lifetime = std::nullopt);
std::optional<Account> account_with_token(Shop& shop, const std::string& token);
void revoke_token(Shop& shop, const std::string& token);
void revoke_all_tokens(Shop& shop, const std::string& name);

}  // namespace cradle
