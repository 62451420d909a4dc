#include "core/error.h"

#include "core/units.h"

namespace cradle {

InputError::InputError(const std::function<std::string(Units)>& wording, std::string key)
    : std::runtime_error(wording(Units::mm)), key_(std::move(key)), in_inches_(wording(Units::inch)) {}

InputError InputError::in_units(Units units) const {
  return units == Units::inch && !in_inches_.empty() ? InputError(in_inches_, key_) : *this;
}

}  // namespace cradle
