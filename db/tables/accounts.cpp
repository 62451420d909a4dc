#include "db/tables/accounts.h"

#include <fmt/core.h>
#include <sodium.h>

#include <array>

#include "core/digest.h"
#include "core/error.h"
#include "core/text.h"
#include "core/times.h"
#include "core/words.h"

namespace cradle {
namespace {

const Message<> kPasswordHashNoMemory{"password-hash-no-memory",
                                      "There is not enough memory to hash the password."};
const Message<Count, Count> kPasswordLengthWrong{"password-length-wrong",
                                                 "A password needs from {} to {} characters."};
const Message<Text> kUserUnknown{"user-unknown", "There is no user {}."};
const Message<> kUserNameEmpty{"user-name-empty", "The user needs a name."};
const Message<Text> kUserNameTaken{"user-name-taken", "There is already a user {}."};

constexpr std::size_t kLeastPasswordCharacters = 8;

std::string argon2id_hash(const std::string& password) {
  std::array<char, crypto_pwhash_STRBYTES> hash{};
  if (sodium_init() < 0 ||
      crypto_pwhash_str_alg(hash.data(), password.data(), password.size(), crypto_pwhash_OPSLIMIT_INTERACTIVE,
                            crypto_pwhash_MEMLIMIT_INTERACTIVE, crypto_pwhash_ALG_ARGON2ID13) != 0) {
    throw SystemError(kPasswordHashNoMemory());
  }
  return hash.data();
}

std::string hash_of_new_password(const std::string& password) {
  const std::size_t count = character_count(password);
  if (count < kLeastPasswordCharacters || count > kMostLabelCharacters) {
    throw InputError(kPasswordLengthWrong(kLeastPasswordCharacters, kMostLabelCharacters));
  }
  return argon2id_hash(password);
}

std::optional<Record> user_row(Connection& database, const std::string& name) {
  return database.row("SELECT * FROM users WHERE name_key = ?", {folded(trimmed(name))});
}

/// Runs `change` on the user's key, within a write.
void change_user(Connection& database, const std::string& name,
                 const std::function<void(const std::string&)>& change) {
  database.write([&] {
    const std::optional<Record> row = user_row(database, name);
    if (!row) throw NotFound(kUserUnknown(in_quotes(name)));
    change(row->text("name_key"));
  });
}

Account account_from(const Record& row) { return {row.text("name"), role_named(row.text("role"))}; }

}  // namespace

void add_account(Connection& database, const Account& account, const std::string& password) {
  const std::string name = one_line(account.name, "name");
  if (name.empty()) throw InputError(kUserNameEmpty());
  const std::string hash = hash_of_new_password(password);
  database.write([&] {
    if (user_row(database, name)) throw Conflict(kUserNameTaken(in_quotes(name)));
    database.run("INSERT INTO users VALUES (?, ?, ?, ?, ?)",
                 {folded(name), name, role_name(account.role), hash, stored_time()});
  });
}

void remove_account(Connection& database, const std::string& name) {
  change_user(database, name,
              [&](const std::string& key) { database.run("DELETE FROM users WHERE name_key = ?", {key}); });
}

void set_password(Connection& database, const std::string& name, const std::string& password) {
  const std::string hash = hash_of_new_password(password);
  change_user(database, name, [&](const std::string& key) {
    database.run("UPDATE users SET password_hash = ? WHERE name_key = ?", {hash, key});
    database.run("DELETE FROM tokens WHERE user_key = ? AND expires_at IS NOT NULL", {key});
  });
}

void set_role(Connection& database, const std::string& name, Role role) {
  change_user(database, name, [&](const std::string& key) {
    database.run("UPDATE users SET role = ? WHERE name_key = ?", {role_name(role), key});
  });
}

std::vector<Account> all_accounts(Connection& database) {
  std::vector<Account> accounts;
  for (const Record& row : database.rows("SELECT * FROM users ORDER BY name_key")) {
    accounts.push_back(account_from(row));
  }
  return accounts;
}

bool has_accounts(Connection& database) { return database.whole("SELECT count(*) FROM users") > 0; }

std::optional<Account> account_with_password(Connection& database, const std::string& name,
                                             const std::string& password) {
  static const std::string decoy = argon2id_hash(random_hex(16));
  const std::optional<Record> row = user_row(database, name);
  const std::string hash = row ? row->text("password_hash") : decoy;
  const bool right = crypto_pwhash_str_verify(hash.c_str(), password.data(), password.size()) == 0;
  return row && right ? std::optional(account_from(*row)) : std::nullopt;
}

std::string issue_token(Connection& database, const std::string& name,
                        std::optional<std::chrono::seconds> lifetime) {
  std::string token = random_hex(32);
  const Value expiry = lifetime ? Value(stored_time(std::chrono::system_clock::now() + *lifetime)) : Value();
  change_user(database, name, [&](const std::string& key) {
    database.run("DELETE FROM tokens WHERE expires_at <= ?", {stored_time()});
    database.run("INSERT INTO tokens VALUES (?, ?, ?)", {Sha256().add(token).hex(), key, expiry});
  });
  return token;
}

std::optional<Account> account_with_token(Connection& database, const std::string& token) {
  const std::optional<Record> row = database.row(
      "SELECT name, role FROM tokens JOIN users ON name_key = user_key "
      "WHERE sha256 = ? AND (expires_at IS NULL OR expires_at > ?)",
      {Sha256().add(token).hex(), stored_time()});
  return row ? std::optional(account_from(*row)) : std::nullopt;
}

void revoke_token(Connection& database, const std::string& token) {
  database.write([&] { database.run("DELETE FROM tokens WHERE sha256 = ?", {Sha256().add(token).hex()}); });
}

void revoke_all_tokens(Connection& database, const std::string& name) {
  change_user(database, name,
              [&](const std::string& key) { database.run("DELETE FROM tokens WHERE user_key = ?", {key}); });
}

}  // namespace cradle
