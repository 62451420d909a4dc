#include <fmt/core.h>
#include <unistd.h>

#include <array>
#include <iostream>

#include "cli/database_option.h"
#include "cli/output.h"
#include "core/text.h"
#include "shop/admin/accounts.h"
#include "shop/admin/backup.h"
#include "summaries/sheets/records/shop_lists.h"

namespace cradle {
namespace {

const Message<> kPasswordNotOnInput{"password-not-on-input",
                                    "Give the password as the first line of standard input."};
const Message<> kPasswordsDiffer{"passwords-differ", "The two passwords differ."};
const Message<> kUserChangeNotNamed{"user-change-not-named", "Say what to change: --role or --password."};

/// Asks for a password, or reads it from standard input. It is never an option, where other users and the
/// shell's history would see it.
std::string asked_password() {
  if (isatty(STDIN_FILENO) == 0) {
    std::array<char, 4096> line{};
    std::cin.getline(line.data(), line.size());
    if (line[0] == '\0') throw InputError(kPasswordNotOnInput());
    return replaced(decode_text(line.data()), "\n", "");
  }
  const auto ask = [](const char* prompt) {
    const char* typed = getpass(prompt);
    return std::string(typed == nullptr ? "" : typed);
  };
  std::string password = ask("Password: ");
  if (ask("Again: ") != password) throw InputError(kPasswordsDiffer());
  return password;
}

ExitCode run_user_add(const Arguments& arguments) {
  const Account account{*arguments.text("NAME"), arguments.read("--role", role_named).value_or(Role::viewer)};
  const std::string password = asked_password();
  Shop shop(database_path(arguments));
  add_account(shop, account, password);
  print_warnings(warnings_about_rights(shop));
  write_answer(arguments, Json::object().set("name", account.name).set("role", role_name(account.role)),
               fmt::format("Added {} as {}", in_quotes(account.name), role_name(account.role)));
  return kDone;
}

ExitCode run_user_remove(const Arguments& arguments) {
  Shop shop(database_path(arguments));
  remove_account(shop, *arguments.text("NAME"));
  return kDone;
}

ExitCode run_user_change(const Arguments& arguments) {
  const std::optional<Role> role = arguments.read("--role", role_named);
  if (!role && !arguments.has("--password")) throw InputError(kUserChangeNotNamed());
  Shop shop(database_path(arguments));
  if (arguments.has("--password")) set_password(shop, *arguments.text("NAME"), asked_password());
  if (role) set_role(shop, *arguments.text("NAME"), *role);
  return kDone;
}

ExitCode run_user_list(const Arguments& arguments) {
  Shop shop(database_path(arguments));
  write_report(arguments, accounts_report(all_accounts(shop)));
  return kDone;
}

ExitCode run_user_token(const Arguments& arguments) {
  Shop shop(database_path(arguments));
  if (arguments.has("--revoke")) {
    revoke_all_tokens(shop, *arguments.text("NAME"));
    return kDone;
  }
  const std::string token = issue_token(shop, *arguments.text("NAME"));
  write_answer(arguments, Json::object().set("token", token), token);
  return kDone;
}

const Option kUserName{"NAME", "", "The user's name", true};

const CommandEntry kUserGroup({"user", "Keep the service's accounts"});
const CommandEntry kUserAdd(
    {"user add", "Add an account. The password is asked for, or read from standard input",
     options_of({{kUserName, {"--role", "viewer|inspector|engineer", "Default: viewer"}}, answer_options()}),
     run_user_add});
const CommandEntry kUserRemove({"user remove",
                                "Remove an account, with its sessions and tokens",
                                {kUserName, database_option()},
                                run_user_remove});
const CommandEntry kUserChange({"user change",
                                "Change an account's role or password",
                                {kUserName,
                                 {"--role", "viewer|inspector|engineer", "The new role"},
                                 {"--password", "", "Ask for a new password, and end the user's sessions"},
                                 database_option()},
                                run_user_change});
const CommandEntry kUserList({"user list", "List the accounts",
                              options_of({{database_option()}, output_options()}), run_user_list});
const CommandEntry kUserToken(
    {"user token", "Print a new token for a program that calls the API as this user",
     options_of({{kUserName, {"--revoke", "", "End all the user's tokens and sessions instead"}},
                 answer_options()}),
     run_user_token});

}  // namespace
}  // namespace cradle
