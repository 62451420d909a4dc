#include "summaries/render/fine_lengths.h"

#include <fmt/core.h>

#include "core/printing.h"

namespace cradle {
namespace {

constexpr std::string_view kFirstReading = "\uFFF9";
constexpr std::string_view kSecondReading = "\uFFFA";
constexpr std::string_view kReadingsEnd = "\uFFFB";
constexpr double kMicronsInTenth = kInch / 10000 / kMicron;

int decimals_of_tenths(double micrometres, int decimals) {
  return decimals == 0 && std::abs(micrometres) > 9.95 * kMicronsInTenth ? 0 : 1;
}

}  // namespace

std::string either(std::string_view in_micrometres, std::string_view in_tenths) {
  return fmt::format("{}{}{}{}{}", kFirstReading, in_micrometres, kSecondReading, in_tenths, kReadingsEnd);
}

std::string with_fine_unit(std::string_view before, std::string_view after) {
  return fmt::format("{}{}{}", before, either("µm", "0.0001 in"), after);
}

std::string fine_number(double micrometres, int decimals) {
  return either(print_number(micrometres, decimals),
                print_number(micrometres / kMicronsInTenth, decimals_of_tenths(micrometres, decimals)));
}

std::string fine_signed(double micrometres, int decimals) {
  return either(print_signed(micrometres, decimals),
                print_signed(micrometres / kMicronsInTenth, decimals_of_tenths(micrometres, decimals)));
}

std::string fine_tick(double micrometres, bool with_sign) {
  const std::string sign = with_sign && micrometres > 0 ? "+" : "";
  return either(sign + print_decimals(micrometres, 0, 3),
                sign + print_decimals(micrometres / kMicronsInTenth, 0, 1));
}

std::string fine_length(Length length, Units of_job, bool with_sign) {
  return either(print_deviation(length, of_job, FineUnit::micrometres, with_sign),
                print_deviation(length, of_job, FineUnit::tenths, with_sign));
}

std::string read_in(FineUnit unit, std::string text) {
  constexpr std::size_t kMark = kFirstReading.size();
  for (std::size_t first = 0; (first = text.find(kFirstReading, first)) != std::string::npos;) {
    const std::size_t second = text.find(kSecondReading, first);
    const std::size_t end = text.find(kReadingsEnd, second);
    if (end == std::string::npos) break;
    const std::string chosen = unit == FineUnit::tenths ? text.substr(second + kMark, end - second - kMark)
                                                        : text.substr(first + kMark, second - first - kMark);
    text.replace(first, end + kMark - first, chosen);
    first += chosen.size();
  }
  return text;
}

}  // namespace cradle
