#include "shop/wording.h"

#include <algorithm>

namespace cradle {
namespace {

constexpr FrontEndRemedy kFrontEndRemedies[] = {{"", "", ""}};

}  // namespace

std::span<const FrontEndRemedy> front_end_remedies() { return kFrontEndRemedies; }

Wording wording_for(FrontEnd front_end, Units units, FineUnit fine_unit) {
  const auto remedy_for = [front_end](std::string_view code) -> std::optional<std::string_view> {
    const auto* own = std::ranges::find(kFrontEndRemedies, code, &FrontEndRemedy::code);
    if (own == std::end(kFrontEndRemedies)) return std::nullopt;
    return front_end == FrontEnd::pages ? own->pages : own->command_line;
  };
  return {.units = units, .fine_unit = fine_unit, .remedy_for = remedy_for};
}

}  // namespace cradle
