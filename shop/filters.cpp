#include "shop/filters.h"

#include <algorithm>

#include "core/error.h"
#include "core/reading.h"
#include "core/text.h"
#include "core/times.h"
#include "core/words.h"
#include "jobs/toml/document.h"

namespace cradle {
namespace {

const Message<Text> kFilterRangeBackward{"filter-range-backward", "{} runs backward.",
                                         "Give one value, or a range with the smaller end first."};
const Message<Text> kFilterTeethUnreadable{"filter-teeth-unreadable", "{} is not a pair of tooth counts.",
                                           "Write 8x43, or 8x or x43 for one."};
const Message<> kFilterModuleAndPitch{"filter-module-and-pitch", "Give this or the module, and not both."};
const Message<Text, Text> kFilterOrderUnknown{"filter-order-unknown", "{} is not an order.", "Use {1}."};
const Message<Text, Text> kFilterChoiceUnknown{"filter-choice-unknown", "{} must be one of {}."};
const Message<Text, Count> kFilterCountOutOfRange{"filter-count-out-of-range",
                                                  "{} must be a whole number from 1 to {}."};

// One value matches what prints the same: 0.001 in, a minute, or a ratio to two decimals.
constexpr double kLengthSlack = 0.0005 * kInch;
constexpr double kAngleSlack = 0.5 / 60;
constexpr double kRatioSlack = 0.00501;

double typed_degrees(std::string_view text) { return in_degrees(read_angle(text)); }

/// Reads a range, written "4:5", "4..5", "4 to 5" or "4-5". Either end may be left open. A single value
/// becomes a range of `slack` on each side of it.
Span typed_span(const std::string& typed, const std::function<double(std::string_view)>& read, double slack,
                bool is_length = false) {
  std::string text = replaced(replaced(folded(typed), "..", ":"), " to ", ":");
  const std::size_t dash = text.find('-', 1);
  const bool is_fraction = text.find('/') != std::string::npos;  // 7-1/2 in
  if (text.find(':') == std::string::npos && dash != std::string::npos && !is_fraction) text[dash] = ':';
  const std::size_t colon = text.find(':');
  if (colon == std::string::npos) return {read(typed) - slack, read(typed) + slack};

  std::string first(trimmed(text.substr(0, colon)));
  const std::string last(trimmed(text.substr(colon + 1)));
  // In "8:9 in" the unit is meant for both ends.
  const std::size_t unit = last.find_last_of("0123456789") + 1;
  if (!first.empty() && std::isdigit(static_cast<unsigned char>(first.back())) != 0 && is_length) {
    first += last.substr(unit);
  }
  const Span span{first.empty() ? -1e9 : read(first) - 1e-9, last.empty() ? 1e9 : read(last) + 1e-9};
  if (span.least > span.most) {
    throw InputError(kFilterRangeBackward(in_quotes(typed)));
  }
  return span;
}

void read_teeth(JobQuery& query, const std::string& typed) {
  std::string text = folded(typed);
  std::replace_if(
      text.begin(), text.end(),
      [](char letter) { return std::string_view("/:*-").find(letter) != std::string::npos; }, 'x');
  const std::size_t cross = text.find('x');
  if (cross == std::string::npos) {
    throw InputError(kFilterTeethUnreadable(in_quotes(typed)));
  }
  const auto teeth = [](const std::string& count) {
    return trimmed(count).empty() ? std::nullopt : std::optional(typed_count(count, 10'000));
  };
  query.pinion_teeth = teeth(text.substr(0, cross));
  query.gear_teeth = teeth(text.substr(cross + 1));
}

void read_ratio(JobQuery& query, const std::string& typed) {
  // "4.10:1" is how an axle's ratio is written, and as a range it would run backward.
  const bool to_one = typed.ends_with(":1") && typed.size() > 2;
  query.ratio = typed_span(to_one ? typed.substr(0, typed.size() - 2) : typed, read_number, kRatioSlack);
}

void read_diametral_pitch(JobQuery& query, const std::string& typed) {
  const Span pitch = typed_span(typed, read_number, kRatioSlack);
  if (query.module) throw InputError(kFilterModuleAndPitch());
  query.module = Span{kInch / std::max(pitch.most, 1e-9), kInch / std::max(pitch.least, 1e-9)};
}

void read_sort(JobQuery& query, const std::string& typed) {
  query.descending = typed.starts_with('-');
  query.sort = replaced(lower_case(typed.substr(query.descending ? 1 : 0)), "-", "_");
  std::vector<std::string> keys;
  for (const SortOrder& order : sort_orders()) keys.push_back(order.key);
  if (std::find(keys.begin(), keys.end(), query.sort) == keys.end()) {
    throw InputError(kFilterOrderUnknown(in_quotes(typed), joined(keys, ", ")));
  }
}

QueryField length_field(const char* key, const char* label, const char* example, const std::string& what,
                        std::optional<Span> JobQuery::*member) {
  return {key,
          label,
          example,
          what + ": one length or a range, in mm or the given units unless it has its own",
          [member](JobQuery& query, const std::string& typed) {
            query.*member = typed_span(
                typed, [&](std::string_view text) { return in_mm(read_length(text, query.units)); },
                kLengthSlack, true);
          },
          {},
          true};
}

QueryField choice_field(const char* key, const char* label, const char* help,
                        const std::vector<std::string>& choices, std::string JobQuery::*member) {
  const auto read = [choices, member](JobQuery& query, const std::string& typed) {
    query.*member = lower_case(typed);
    if (std::find(choices.begin(), choices.end(), query.*member) == choices.end()) {
      throw InputError(kFilterChoiceUnknown(in_quotes(typed), joined(choices, ", ")));
    }
  };
  return {key, label, joined(choices, "|"), help, read, choices};
}

}  // namespace

std::int64_t typed_count(std::string_view text, std::int64_t most) {
  const double count = read_number(text);
  if (count != std::floor(count) || count < 1 || count > static_cast<double>(most)) {
    throw InputError(kFilterCountOutOfRange(in_quotes(text), most));
  }
  return static_cast<std::int64_t>(count);
}

const std::vector<QueryField>& query_fields() {
  using Typed = const std::string&;
  static const std::vector<QueryField> fields = {
      {"search", "Search", "TEXT", "Words in the name, part number, customer or notes, in any case or accent",
       [](JobQuery& query, Typed typed) { query.search = one_line(typed, "search"); }},
      {"units",
       "Units",
       "mm|inch",
       "For a bare length in these filters (default mm), and for the list (default: the shop's)",
       [](JobQuery& query, Typed typed) { query.units = read_units(typed); },
       {"mm", "inch"}},
      {"teeth", "Teeth", "8x43", "Pinion and gear teeth; 8x or x43 for one of them", read_teeth},
      {"ratio", "Ratio", "4:5", "One ratio or a range", read_ratio},
      length_field("diameter", "Gear diameter", "250:300", "Gear pitch diameter", &JobQuery::diameter),
      {"module", "Module", "6:7", "The gear's pitch diameter over its teeth: one value or a range",
       [](JobQuery& query, Typed typed) { query.module = typed_span(typed, read_number, kRatioSlack); }},
      {"diametral_pitch", "Diametral pitch", "3.5:4",
       "The gear's teeth to an inch of it: one value or a range", read_diametral_pitch},
      length_field("offset", "Offset", "20:30", "Pinion offset", &JobQuery::offset),
      choice_field("hand", "Pinion hand", "The pinion's hand", {"left", "right"}, &JobQuery::hand),
      length_field("cutter", "Cutter diameter", "9in", "Nominal cutter diameter", &JobQuery::cutter_diameter),
      length_field("point_diameter", "Point diameter", "8.85in", "Point diameter of any cut",
                   &JobQuery::point_diameter),
      {"blade_angle", "Blade angle", "16", "Blade angle of that same cut: one angle or a range",
       [](JobQuery& query, Typed typed) {
         query.blade_angle = typed_span(typed, typed_degrees, kAngleSlack);
       }},
      {"machine", "Machine", "NAME", "The machine that the job was calculated for",
       [](JobQuery& query, Typed typed) { query.machine = one_line(typed, "machine"); }},
      choice_field("status", "Status", "Default: all but archived", {"draft", "released", "archived", "all"},
                   &JobQuery::status),
      {"since", "Revised since", "2026-01-01", "Last revised on or after this day",
       [](JobQuery& query, Typed typed) { query.revised_from = start_of_day(typed); }},
      {"until", "Revised until", "2026-12-31", "Last revised on or before this day",
       [](JobQuery& query, Typed typed) { query.revised_before = start_of_day(typed, 1); }},
      {"failed", "Failed last inspection", "", "Only jobs whose last pinion or last gear failed",
       [](JobQuery& query, Typed typed) { query.last_inspection = read_yes_or_no(typed) ? "failed" : ""; }},
      {"sort", "Order", "KEY",
       "revised, id, name, part_number, customer, teeth, ratio, diameter, offset or status; a minus before "
       "it reverses the order (default -revised)",
       read_sort},
      {"limit", "Jobs a page", "N", "Jobs on a page (default 50)",
       [](JobQuery& query, Typed typed) { query.limit = typed_count(typed, kMostJobsAPage); }},
      {"page", "Page", "N", "Which page (default 1)",
       [](JobQuery& query, Typed typed) { query.page = typed_count(typed, 1'000'000); }}};
  return fields;
}

JobQuery read_query(const std::function<std::string(const std::string&)>& typed) {
  return read_filters(query_fields(), typed);
}

}  // namespace cradle
