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

/// Stands for the job's unit of length, whichever that is.
inline constexpr const char* kLengthUnit = "length";

/// One that a page shows as a field and the API describes.
struct TypedParameter {
  std::string key;
  std::string label;
  std::string help;
  /// kLengthUnit, "°" or empty.
  std::string unit;
};

std::vector<TypedParameter> assembly_parameters();
ContactConditions assembly_of_call(const Call& call, Units units);

std::vector<TypedParameter> tester_parameters(Side side);
std::vector<TypedParameter> tester_parameters();
/// The new settings for the moves that those give.
Developed development_of_call(const Call& call, const OpenJob& open);

}  // namespace cradle
