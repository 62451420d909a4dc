#include "jobs/job_correction.h"

#include <fmt/core.h>

#include "core/reading.h"
#include "core/text.h"

namespace cradle {
namespace {

Setting setting_keyed(std::string_view typed) {
  const std::string key = replaced(replaced(lower_case(trimmed(typed)), "-", "_"), " ", "_");
  if (const auto setting = setting_named(key)) return *setting;
  std::vector<std::string> keys;
  for (const SettingInfo& info : all_settings()) keys.emplace_back(info.key);
  const std::string nearest = nearest_word(key, keys);
  throw InputError(fmt::format("{} is not a setting's key. Try {}.", in_quotes(trimmed(typed)),
                               nearest.empty() ? "one such as blank_offset" : nearest));
}

}  // namespace

bool JobCorrection::has_changes() const {
  return failures.empty() &&
         std::ranges::count(setups, SetupCorrection::Verdict::change, &SetupCorrection::verdict) > 0;
}

JobCorrection correct_job(const Job& job, const Inspection& inspection, const DialChoice& dials) {
  const Summary& summary = inspection.summary;
  const Comparison& comparison = inspection.comparison;
  std::vector<SetupCorrection> setups = correct_settings(summary, comparison, dials);
  Job corrected = job;
  for (const SetupCorrection& setup : setups) {
    corrected = with_correction(corrected, summary, comparison.member, setup.sides.front(), setup.after);
  }
  JobCorrection result{std::move(setups), corrected, summarize(corrected, summary.machine, Cuts::finishing)};
  result.warnings = comparison.alignment.warnings;
  for (const std::string& warning : result.summary.warnings) {
    if (std::ranges::count(summary.warnings, warning) == 0) result.warnings.push_back(warning);
  }
  for (const Check& check : result.summary.verification.checks) {
    if (!check.passed) result.failures.push_back(fmt::format("{}: {}", check.name, check.detail));
  }
  for (const SetupCorrection& setup : result.setups) {
    for (const DeviationGrid& grid : setup.expected) {
      result.suffices &= std::abs(in_mm(worst_of(grid))) <= in_mm(comparison.options.tolerance);
    }
    result.suffices &= setup.verdict != SetupCorrection::Verdict::too_little_data;
  }
  return result;
}

std::vector<Setting> read_setting_list(std::string_view typed, Member member) {
  using enum Setting;
  std::vector<Setting> settings;
  for (const std::string& item : split(replaced(std::string(typed), ";", ","), ',')) {
    const std::string word = lower_case(trimmed(item));
    if (word == "cutter" && member == Member::pinion) {
      settings.insert(settings.end(), {point_diameter, blade_angle});
    } else if (word == "cutter") {
      settings.insert(settings.end(), {outside_blade_angle, inside_blade_angle});
    } else if (!word.empty()) {
      settings.push_back(word == "ratio" ? ratio_of_roll : setting_keyed(item));
    }
  }
  return settings;
}

SettingError read_setting_error(std::string_view typed, Units units) {
  const std::size_t equals = typed.find('=');
  if (equals == std::string_view::npos)
    throw InputError(in_quotes(typed) + " needs a setting and an amount, such as sliding_base=0.1.");
  SettingError error;
  std::string_view key = typed.substr(0, equals);
  if (const std::size_t dot = key.find('.'); dot != std::string_view::npos) {
    error.side = kSides[read_choice(key.substr(0, dot), {"concave", "convex"})];
    key.remove_prefix(dot + 1);
  }
  error.setting = setting_keyed(key);
  const SettingInfo& info = info_of(error.setting);
  const std::string_view amount = typed.substr(equals + 1);
  error.amount = info.is_angle()                          ? in_radians(read_angle(amount))
                 : info.kind == SettingInfo::Kind::length ? in_mm(read_length(amount, units, info.direction))
                                                          : read_number(amount);
  return error;
}

SimulatedScan simulate_job(const Job& job, const Summary& summary, Member member,
                           const std::vector<SettingError>& errors, SimulationOptions options) {
  BySide<Setup> setups;
  for (const Side side : kSides) {
    const SetupSheet& sheet = summary.sheet(member, side);
    setups[side] = sheet.printed;
    for (const SettingError& error : errors) {
      require_on_sheet(sheet, error.setting);
      if (error.side && member == Member::gear)
        throw InputError("One set-up cuts both of the gear's flanks, so name no flank in its errors.");
      if (error.side.value_or(side) == side)
        setups[side].set(error.setting, setups[side].value(error.setting) + error.amount);
    }
    check_held(setups[side], summary.set.blank.design, sheet.table);
  }
  options.body = job.body(member);
  return simulate_scan(member_cut_with(summary, member, setups), options);
}

}  // namespace cradle
