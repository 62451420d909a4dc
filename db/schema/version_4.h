#pragma once

#include "db/file/connection.h"

namespace cradle {

/// The part of the step to version 4 that SQL cannot do. It gives the shop and each machine that its records
/// name an identity, ties every job to those, makes a period of a step that was found, and fills the
/// catalogue.
void derive_version_4(Connection& database);

}  // namespace cradle
