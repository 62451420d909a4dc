#include "settings/verifying/machine_check.h"

#include <fmt/core.h>

#include <algorithm>
#include <functional>

#include "core/text.h"

namespace cradle {
namespace {

class LimitReview {
 public:
  LimitReview(const Summary& summary, std::vector<std::string>& warnings)
      : summary_(summary), warnings_(warnings) {}

  void review_work(Member member) {
    const Blank& blank = summary_.set.blank;
    const auto length = [this](double value) { return print_with_unit(mm(value), summary_.units); };
    const auto count = [](double value) { return print_number(value, 0); };
    machine_ = &summary_.machines[member];
    // A machine is rated by the gear of the sets that it cuts.
    if (member == Member::pinion || summary_.machines.pinion != summary_.machines.gear) {
      review("pitch_diameter", "design.gear_pitch_diameter", "The gear's pitch diameter",
             in_mm(blank.design.gear_pitch_diameter), length);
      review("nominal_cutter", "design.cutter_diameter", "The cutter diameter",
             in_mm(blank.design.cutter_diameter), length);
    }
    const std::string whose = fmt::format("The {}'s ", name_of(member));
    review("cone_distance", "design.gear_pitch_diameter", whose + "outer cone distance",
           in_mm(blank[member].outer_cone_distance), length);
    review("face_width", "design.gear_face_width", whose + "face width", in_mm(blank[member].face_width),
           length);
    review("teeth", fmt::format("design.{}_teeth", name_of(member)), whose + "number of teeth",
           blank[member].teeth, count);
  }

  void review_setup(const SetupSheet& sheet) {
    machine_ = &summary_.machines[sheet.member];
    // A gear's roughing cut mostly shares its finishing settings, of which once is enough.
    const auto is_new = [&](Setting setting) {
      return !sheet.is_roughing() || sheet.member == Member::pinion ||
             summary_.gear.forms.value_or(setting, NAN) != sheet.forms.value(setting);
    };
    // A Formate machine is another machine, and shares only the cutter's limits.
    const bool on_this_machine = !sheet.printed.is_by_slides();
    for (const Setting setting : (on_this_machine ? sheet.forms : sheet.printed).settings()) {
      const SettingInfo& info = info_of(setting);
      const bool slide = info.group == SettingInfo::Group::formate_slide;
      if ((on_this_machine ? slide : !(slide || info.is_cutter())) || !is_new(setting)) continue;
      review(std::string(info.key), key_of(sheet.table, setting),
             fmt::format("{}: {}", sheet.table, info.key), sheet.forms.value(setting),
             [&](double value) { return print_setting(setting, value, summary_.units, Digits::rounded); });
      if (machine_->mechanism.makes(setting) || sheet.forms.value(setting) == 0) continue;
      keys_.push_back(key_of(sheet.table, setting));
      faults_.push_back(
          fmt::format("{} has {}, and the {} has no such motion. Try --machine basic, or turn it on under "
                      "[mechanism] in the machine's file.",
                      sheet.table, info.key, machine_->name));
    }

    std::vector<std::string> between;
    for (const Setting setting : sheet.printed.settings()) {
      // A control takes more digits than a fit needs.
      if (machine_->mechanism.cnc && !machine_->steps.contains(setting)) continue;
      if (info_of(setting).is_cutter() || info_of(setting).group >= SettingInfo::Group::roll ||
          !is_new(setting))
        continue;
      if (std::abs(std::remainder(sheet.printed.value(setting), machine_->step(setting, summary_.units))) >
          1e-7)
        between.emplace_back(info_of(setting).key);
    }
    if (!between.empty()) {
      warnings_.push_back(
          fmt::format("{}: the given values put {} between the marks. Set as near as the dial allows, or "
                      "give whole steps.",
                      sheet.table, joined(between, ", ")));
    }
    if (sheet.roll && sheet.roll->by_gears && is_new(Setting::ratio_of_roll)) review_gears(sheet);
  }

  [[nodiscard]] const std::vector<std::string>& faults() const { return faults_; }
  [[nodiscard]] const std::vector<std::string>& keys() const { return keys_; }

 private:
  void review_gears(const SetupSheet& sheet) {
    if (machine_->index_constant && !sheet.roll->index_gears) {
      warnings_.push_back(
          fmt::format("{}: no four gears left in the box give the index ratio exactly.", sheet.table));
    }
    const ChangeGears& gears = sheet.roll->ratio_gears;
    const auto lacking = std::ranges::find_if(gears, [&](int teeth) {
      return std::ranges::count(gears, teeth) > std::ranges::count(machine_->change_gears, teeth);
    });
    if (lacking == gears.end()) return;
    warnings_.push_back(
        fmt::format("{}: the given ratio gears need a gear of {} teeth that the machine's box does not list.",
                    sheet.table, *lacking));
  }

  void review(const std::string& key, const std::string& job_key, const std::string& what, double value,
              const std::function<std::string(double)>& shown) {
    const auto found = machine_->limits.find(key);
    if (found == machine_->limits.end()) return;
    const Limit& limit = found->second;
    if (value >= limit.least - 1e-9 && value <= limit.most + 1e-9) return;
    const std::string text = fmt::format("{} is {}, past the {} limit of {}.", what, shown(value),
                                         limit.confirmed ? "shop's" : "machine's unconfirmed",
                                         shown(value < limit.least ? limit.least : limit.most));
    (limit.confirmed ? faults_ : warnings_).push_back(text);
    if (limit.confirmed) keys_.push_back(job_key);
  }

  const Summary& summary_;
  const Machine* machine_ = nullptr;
  std::vector<std::string>& warnings_;
  std::vector<std::string> faults_;
  std::vector<std::string> keys_;
};

}  // namespace

Check check_machine(const Summary& summary, std::vector<std::string>& warnings) {
  LimitReview review(summary, warnings);
  for (const Member member : kMembers) review.review_work(member);
  for (const SetupSheet* sheet : summary.sheets()) review.review_setup(*sheet);
  const bool passed = review.faults().empty();
  return {
      "Machine", passed,
      passed ? "Every setting is within reach and within the shop's limits." : joined(review.faults(), " "),
      review.keys()};
}

}  // namespace cradle
