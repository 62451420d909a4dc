#include "settings/verifying/machine_check.h"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <set>

#include "core/text.h"

namespace cradle {
namespace {

/// The limits that decide whether a machine takes a set at all.
constexpr std::array<std::string_view, 7> kCapacities{
    "pitch_diameter", "cone_distance",      "face_width",  "teeth",
    "nominal_cutter", "machine_root_angle", "blank_offset"};

class LimitReview {
 public:
  LimitReview(const Summary& summary, std::vector<Warning>& warnings)
      : summary_(summary), warnings_(warnings) {}

  /// A machine is rated by the gear of the sets that it cuts.
  void review_set(Member member) {
    const Design& design = summary_.set.blank.design;
    machine_ = &summary_.machines[member];
    cut_ = summary_.machines.pinion == summary_.machines.gear ? "" : name_of(member);
    review("pitch_diameter", "design.gear_pitch_diameter", "The gear's pitch diameter",
           in_mm(design.gear_pitch_diameter), length_text_);
    review("nominal_cutter", "design.cutter_diameter", "The cutter diameter", in_mm(design.cutter_diameter),
           length_text_);
  }

  void review_work(Member member) {
    const Blank& blank = summary_.set.blank;
    const auto count = [](double value) { return print_number(value, 0); };
    machine_ = &summary_.machines[member];
    cut_ = name_of(member);
    const std::string whose = fmt::format("The {}'s ", name_of(member));
    review("cone_distance", "design.gear_pitch_diameter", whose + "outer cone distance",
           in_mm(blank[member].outer_cone_distance), length_text_);
    review("face_width", "design.gear_face_width", whose + "face width", in_mm(blank[member].face_width),
           length_text_);
    review("teeth", fmt::format("design.{}_teeth", name_of(member)), whose + "number of teeth",
           blank[member].teeth, count);
  }

  void review_setup(const SetupSheet& sheet) {
    machine_ = &summary_.machines[sheet.member];
    cut_ = sheet.table;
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
          fmt::format("{} has {}, and the {} has no such motion. Name the machine that these settings are "
                      "for. If this one has the motion, turn it on under "
                      "[mechanism] in its file.",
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
          {fmt::format("{}: the given values put {} between the marks. Set as near as the dial allows, or "
                       "give whole steps.",
                       sheet.table, joined(between, ", ")),
           sheet.table});
    }
    if (sheet.roll && sheet.roll->by_gears && is_new(Setting::ratio_of_roll)) review_gears(sheet);
  }

  [[nodiscard]] const std::vector<std::string>& faults() const { return faults_; }
  [[nodiscard]] const std::vector<std::string>& keys() const { return keys_; }
  [[nodiscard]] Capacity capacity() const {
    std::vector<std::string> words;
    for (const std::string_view key : kCapacities) {
      if (unknown_.contains(key)) words.push_back(replaced(std::string(key), "_", " "));
    }
    return {words.empty() ? ""
            : has_entered_limit_
                ? "The capacity is not known: the shop has entered no limit for " + joined(words, ", ") + "."
                : "The capacity is not known: the shop has entered no limits.",
            past_unconfirmed_};
  }

 private:
  void review_gears(const SetupSheet& sheet) {
    if (machine_->index_constant && !sheet.roll->index_gears) {
      warnings_.push_back(
          {fmt::format("{}: no four gears left in the box give the index ratio exactly.", sheet.table),
           sheet.table});
    }
    const ChangeGears& gears = sheet.roll->ratio_gears;
    const auto lacking = std::ranges::find_if(gears, [&](int teeth) {
      return std::ranges::count(gears, teeth) > std::ranges::count(machine_->change_gears, teeth);
    });
    if (lacking == gears.end()) return;
    warnings_.push_back(
        {fmt::format(
             "{}: the given ratio gears need a gear of {} teeth that the machine's box does not list.",
             sheet.table, *lacking),
         sheet.table});
  }

  void review(const std::string& key, const std::string& job_key, const std::string& what, double value,
              const std::function<std::string(double)>& shown) {
    const auto found = machine_->limits.find(key);
    if ((found == machine_->limits.end() || !found->second.confirmed) &&
        std::ranges::count(kCapacities, key) > 0)
      unknown_.insert(key);
    if (found == machine_->limits.end()) return;
    const Limit& limit = found->second;
    has_entered_limit_ = has_entered_limit_ || limit.confirmed;
    if (value >= limit.least - 1e-9 && value <= limit.most + 1e-9) return;
    const std::string text = fmt::format("{} is {}, past the {} limit of {}.", what, shown(value),
                                         limit.confirmed ? "shop's" : "machine's unconfirmed",
                                         shown(value < limit.least ? limit.least : limit.most));
    if (!limit.confirmed) return warnings_.push_back({past_unconfirmed_.emplace_back(text), cut_});
    faults_.push_back(text);
    keys_.push_back(job_key);
  }

  const Summary& summary_;
  const Machine* machine_ = nullptr;
  std::string cut_;
  std::function<std::string(double)> length_text_ = [units = summary_.units](double value) {
    return print_with_unit(mm(value), units);
  };
  std::set<std::string, std::less<>> unknown_;
  bool has_entered_limit_ = false;
  std::vector<std::string> past_unconfirmed_;
  std::vector<Warning>& warnings_;
  std::vector<std::string> faults_;
  std::vector<std::string> keys_;
};

}  // namespace

Check check_machine(const Summary& summary, std::vector<Warning>& warnings) {
  LimitReview review(summary, warnings);
  for (const Member member : kMembers) {
    if (member == Member::pinion || summary.machines.pinion != summary.machines.gear)
      review.review_set(member);
    review.review_work(member);
  }
  for (const SetupSheet* sheet : summary.sheets()) review.review_setup(*sheet);
  if (!review.faults().empty())
    return {.name = "Machine",
            .detail = joined(review.faults(), " "),
            .keys = review.keys(),
            .kind = Check::Kind::machine};
  const std::string unknown = review.capacity().unknown;
  return {.name = "Machine",
          .passed = true,
          .detail = unknown.empty()
                        ? "Every setting is within reach, and within the limits that the shop has entered."
                        : "Every setting is within reach. " + unknown,
          .is_known = unknown.empty()};
}

Capacity capacity_for(const Summary& summary, Member member) {
  std::vector<Warning> warnings;
  LimitReview review(summary, warnings);
  review.review_set(member);
  review.review_work(member);
  for (const SetupSheet* sheet : summary.finishing(member)) review.review_setup(*sheet);
  return review.capacity();
}

}  // namespace cradle
