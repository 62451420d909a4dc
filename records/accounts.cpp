#include "records/accounts.h"

#include <algorithm>
#include <array>

#include "core/error.h"
#include "core/text.h"

namespace cradle {
namespace {

const Message<Text> kRoleUnknown{"role-unknown", "{} is not a role.", "Use viewer, inspector or engineer."};
constexpr std::array<std::string_view, 3> kRoleNames = {"viewer", "inspector", "engineer"};

}  // namespace

std::string role_name(Role role) { return std::string(kRoleNames.at(static_cast<std::size_t>(role))); }

Role role_named(std::string_view name) {
  const auto* const found = std::find(kRoleNames.begin(), kRoleNames.end(), lower_case(trimmed(name)));
  if (found == kRoleNames.end()) {
    throw InputError(kRoleUnknown(in_quotes(name)));
  }
  return static_cast<Role>(found - kRoleNames.begin());
}

}  // namespace cradle
