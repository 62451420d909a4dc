#pragma once

#include <string>
#include <vector>

#include "service/call.h"
#include "shop/contact.h"
#include "shop/develop.h"

namespace cradle {

// What the pages and the API both read from a call's query. Each error carries its parameter's name.

/// The filters, and ?near=12.
JobQuery query_of_call(const Call& call);

/// One that a page shows as a field and the API describes.
struct TypedParameter {
  std::string key;
  std::string label;
  std::string help;
  /// "length", "°" or empty.
  std::string unit;
};

std::vector<TypedParameter> assembly_parameters();
ContactConditions assembly_of_call(const Call& call, Units units);

std::vector<TypedParameter> tester_parameters(Side side);
std::vector<TypedParameter> tester_parameters();
BySide<DevelopmentRequest> tester_moves_of_call(const Call& call, Units units);

}  // namespace cradle
