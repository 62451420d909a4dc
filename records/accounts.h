#pragma once

// The shop's users, and what each may do.

#include <string>
#include <string_view>

namespace cradle {

/// Each role may do all that the one before it may. A viewer reads, an inspector also records inspections,
/// and an engineer also changes jobs and machines.
enum class Role { viewer, inspector, engineer };

std::string role_name(Role role);

Role role_named(std::string_view name);

struct Account {
  std::string name;
  Role role = Role::viewer;
};

}  // namespace cradle
