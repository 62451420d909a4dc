#include "settings/verifying/machine_check.h"

#include <fmt/core.h>

#include <functional>

#include "core/text.h"

namespace cradle {
namespace {

class LimitReview {
 public:
  LimitReview(const Summary& summary, std::vector<std::string>& warnings)
      : summary_(summary), warnings_(warnings) {}

  void review_work() {
    const Blank& blank = summary_.set.blank;
    const auto length = [this](double value) { return print_with_unit(mm(value), summary_.units); };
    const auto count = [](double value) { return print_number(value, 0); };
    review("pitch_diameter", "The gear's pitch diameter", in_mm(blank.design.gear_pitch_diameter), length);
    review("nominal_cutter", "The cutter diameter", in_mm(blank.design.cutter_diameter), length);
    for (const Member member : kMembers) {
      const std::string whose = fmt::format("The {}'s ", name_of(member));
      review("cone_distance", whose + "outer cone distance", in_mm(blank[member].outer_cone_distance),
             length);
      review("face_width", whose + "face width", in_mm(blank[member].face_width), length);
      review("teeth", whose + "number of teeth", blank[member].teeth, count);
    }
  }

  void review_setup(const SetupSheet& sheet) {
    // A Formate machine is another machine, and shares only the cutter's limits.
    const bool on_this_machine = sheet.printed.has(Setting::eccentric_angle);
    for (const Setting setting : (on_this_machine ? sheet.forms : sheet.printed).settings()) {
      const SettingInfo& info = info_of(setting);
      const bool slide = info.group == SettingInfo::Group::formate_slide;
      if (on_this_machine ? slide : !(slide || info.is_cutter())) continue;
      review(std::string(info.key), fmt::format("{}: {}", sheet.table, info.key), sheet.forms.value(setting),
             [&](double value) { return print_setting(setting, value, summary_.units, Digits::rounded); });
    }
    std::vector<std::string> between;
    const Station station = summary_.station(sheet.member);
    for (const Setting setting : sheet.printed.settings()) {
      const double value = sheet.printed.value(setting);
      if (info_of(setting).is_cutter() || setting == Setting::ratio_of_roll) continue;
      if (std::abs(std::remainder(value, station.machine.step(setting, station.units))) > 1e-7)
        between.emplace_back(info_of(setting).key);
    }
    if (!between.empty()) {
      warnings_.push_back(
          fmt::format("{}: the given values put {} between the marks. Set as near as the dial allows, or "
                      "give whole steps.",
                      sheet.table, joined(between, ", ")));
    }
    if (sheet.roll && summary_.machine.index_constant && !sheet.roll->index_gears) {
      warnings_.push_back(
          fmt::format("{}: no four gears left in the box give the index ratio exactly.", sheet.table));
    }
  }

  [[nodiscard]] const std::vector<std::string>& faults() const { return faults_; }

 private:
  void review(const std::string& key, const std::string& what, double value,
              const std::function<std::string(double)>& shown) {
    const auto found = summary_.machine.limits.find(key);
    if (found == summary_.machine.limits.end()) return;
    const Limit& limit = found->second;
    if (value >= limit.least - 1e-9 && value <= limit.most + 1e-9) return;
    const std::string text = fmt::format("{} is {}, past the {} limit of {}.", what, shown(value),
                                         limit.confirmed ? "shop's" : "machine's unconfirmed",
                                         shown(value < limit.least ? limit.least : limit.most));
    (limit.confirmed ? faults_ : warnings_).push_back(text);
  }

  const Summary& summary_;
  std::vector<std::string>& warnings_;
  std::vector<std::string> faults_;
};

}  // namespace

Check check_machine(const Summary& summary, std::vector<std::string>& warnings) {
  LimitReview review(summary, warnings);
  review.review_work();
  for (const SetupSheet* sheet : summary.sheets()) review.review_setup(*sheet);
  const bool passed = review.faults().empty();
  return {
      "Machine", passed,
      passed ? "Every setting is within reach and within the shop's limits." : joined(review.faults(), " ")};
}

}  // namespace cradle
