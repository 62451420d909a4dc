#include "settings/verifying/machine_check.h"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <set>

#include "core/text.h"

namespace cradle {
namespace {

const Message<Diagnostic, Diagnostic, Diagnostic> kPastShopLimit{"past-shop-limit",
                                                                 "{} is {}, past the shop's limit of {}."};
const Message<Diagnostic, Diagnostic, Diagnostic> kPastUnconfirmedLimit{
    "past-unconfirmed-limit", "{} is {}, past the machine's unconfirmed limit of {}."};
const Message<> kLimitedPitchDiameter{"limited-pitch-diameter", "The gear's pitch diameter"};
const Message<> kLimitedCutterDiameter{"limited-cutter-diameter", "The cutter diameter"};
const Message<Text> kLimitedConeDistance{"limited-cone-distance", "The {}'s outer cone distance"};
const Message<Text> kLimitedFaceWidth{"limited-face-width", "The {}'s face width"};
const Message<Text> kLimitedTeeth{"limited-teeth", "The {}'s number of teeth"};
const Message<Key, Key, Text> kMachineLacksMotion{
    "machine-lacks-motion", "{} has {}, and the {} has no such motion.",
    "Name the machine that these settings are for. If this one has the motion, turn it on under [mechanism] "
    "in its file."};
const Message<Diagnostic> kGivenValuesBetweenMarks{"given-values-between-marks",
                                                   "the given values put {} between the marks.",
                                                   "Set as near as the dial allows, or give whole steps."};
const Message<> kNoExactIndexGears{"no-exact-index-gears",
                                   "no four gears left in the box give the index ratio exactly."};
const Message<Count> kRatioGearNotInBox{
    "ratio-gear-not-in-box",
    "the given ratio gears need a gear of {} teeth that the machine's box does not list."};
const Message<Diagnostic> kCapacityPartlyEntered{
    "capacity-partly-entered", "The capacity is not known: the shop has entered no limit for {}."};
const Message<> kCapacityNotEntered{"capacity-not-entered",
                                    "The capacity is not known: the shop has entered no limits."};
const Message<> kWithinReachAndLimits{
    "within-reach-and-limits",
    "Every setting is within reach, and within the limits that the shop has entered."};
const Message<> kWithinReach{"within-reach", "Every setting is within reach."};

/// The limits that decide whether a machine takes a set at all.
constexpr std::array<std::string_view, 7> kCapacities{
    "pitch_diameter", "cone_distance",      "face_width",  "teeth",
    "nominal_cutter", "machine_root_angle", "blank_offset"};

/// Turns a value or its limit into a typed argument, which may be a length, a count or a dial's reading.
using LimitedValue = std::function<Argument(double)>;

Argument limited_length(double value) { return mm(value); }
Argument limited_count(double value) { return Count{std::llround(value)}; }

class LimitReview {
 public:
  LimitReview(const Summary& summary, std::vector<Warning>& warnings)
      : summary_(summary), warnings_(warnings) {}

  /// A machine is rated by the gear of the sets that it cuts.
  void review_set(Member member) {
    const Design& design = summary_.set.blank.design;
    machine_ = &summary_.machines[member];
    cuts_ =
        summary_.machines.pinion == summary_.machines.gear ? std::vector<CutKind>() : cuts_to_warn(member);
    review("pitch_diameter", "design.gear_pitch_diameter", kLimitedPitchDiameter(),
           in_mm(design.gear_pitch_diameter), limited_length);
    review("nominal_cutter", "design.cutter_diameter", kLimitedCutterDiameter(),
           in_mm(design.cutter_diameter), limited_length);
  }

  void review_work(Member member) {
    const Blank& blank = summary_.set.blank;

    machine_ = &summary_.machines[member];
    cuts_ = cuts_to_warn(member);
    const Text name = name_of(member);
    review("cone_distance", "design.gear_pitch_diameter", kLimitedConeDistance(name),
           in_mm(blank[member].outer_cone_distance), limited_length);
    review("face_width", "design.gear_face_width", kLimitedFaceWidth(name), in_mm(blank[member].face_width),
           limited_length);
    review("teeth", fmt::format("design.{}_teeth", name), kLimitedTeeth(name), blank[member].teeth,
           limited_count);
  }

  void review_setup(const SetupSheet& sheet) {
    machine_ = &summary_.machines[sheet.member()];
    cuts_ = cuts_to_warn(sheet.cut);
    const Key table = sheet.info().table;
    // A gear's roughing cut mostly shares its finishing settings, which need to be reviewed only once.
    const auto is_new = [&](Setting setting) {
      return !sheet.is_roughing() || sheet.member() == Member::pinion ||
             summary_.gear.forms.value_or(setting, NAN) != sheet.forms.value(setting);
    };
    // A Formate machine is another machine, and shares only the cutter's limits.
    const bool on_this_machine = !sheet.printed.is_by_slides();
    for (const Setting setting : (on_this_machine ? sheet.forms : sheet.printed).settings()) {
      const SettingInfo& info = info_of(setting);
      const bool slide = info.group == SettingInfo::Group::formate_slide;
      if ((on_this_machine ? slide : !(slide || info.is_cutter())) || !is_new(setting)) continue;
      review(std::string(info.key), key_of(sheet.cut, setting),
             listed(std::vector<Argument>{table, Key(info.key)}, ": "), sheet.forms.value(setting),
             [&](double value) { return print_setting(setting, value, summary_.units, Digits::rounded); });
      if (machine_->mechanism.makes(setting) || sheet.forms.value(setting) == 0) continue;
      keys_.push_back(key_of(sheet.cut, setting));
      faults_.push_back(kMachineLacksMotion(table, info.key, machine_->name));
    }

    std::vector<Argument> between;
    for (const Setting setting : sheet.printed.settings()) {
      // A control takes more digits than a fit needs.
      if (machine_->mechanism.cnc && !machine_->steps.contains(setting)) continue;
      if (info_of(setting).is_cutter() || info_of(setting).group >= SettingInfo::Group::roll ||
          !is_new(setting))
        continue;
      if (std::abs(std::remainder(sheet.printed.value(setting), machine_->step(setting, summary_.units))) >
          1e-7)
        between.emplace_back(Key(info_of(setting).key));
    }
    if (!between.empty()) warn(kGivenValuesBetweenMarks(listed(between, ", ")).under(table));
    if (sheet.roll && sheet.roll->by_gears && is_new(Setting::ratio_of_roll)) review_gears(sheet);
  }

  [[nodiscard]] const Diagnostics& faults() const { return faults_; }
  [[nodiscard]] const std::vector<std::string>& keys() const { return keys_; }
  [[nodiscard]] Capacity capacity() const {
    std::vector<Argument> names;
    for (const std::string_view key : kCapacities) {
      if (unknown_.contains(key)) names.emplace_back(replaced(std::string(key), "_", " "));
    }
    return {names.empty()        ? Diagnostic()
            : has_entered_limit_ ? kCapacityPartlyEntered(listed(names, ", "))
                                 : kCapacityNotEntered(),
            past_unconfirmed_};
  }

 private:
  void warn(const Diagnostic& warning) { warnings_.push_back({warning, cuts_}); }

  void review_gears(const SetupSheet& sheet) {
    const Key table = sheet.info().table;
    if (machine_->index_constant && !sheet.roll->index_gears) warn(kNoExactIndexGears().under(table));
    const ChangeGears& gears = sheet.roll->ratio_gears;
    const auto lacking = std::ranges::find_if(gears, [&](int teeth) {
      return std::ranges::count(gears, teeth) > std::ranges::count(machine_->change_gears, teeth);
    });
    if (lacking != gears.end()) warn(kRatioGearNotInBox(*lacking).under(table));
  }

  void review(const std::string& key, const std::string& job_key, const Diagnostic& what, double value,
              const LimitedValue& typed) {
    const auto found = machine_->limits.find(key);
    if ((found == machine_->limits.end() || !found->second.confirmed) &&
        std::ranges::count(kCapacities, key) > 0)
      unknown_.insert(key);
    if (found == machine_->limits.end()) return;
    const Limit& limit = found->second;
    has_entered_limit_ = has_entered_limit_ || limit.confirmed;
    if (value >= limit.least - 1e-9 && value <= limit.most + 1e-9) return;
    const auto phrase = [&](double number) { return listed(std::vector<Argument>{typed(number)}, ""); };
    const auto& message = limit.confirmed ? kPastShopLimit : kPastUnconfirmedLimit;
    const Diagnostic past =
        message(what, phrase(value), phrase(value < limit.least ? limit.least : limit.most))
            .in(summary_.units);
    if (!limit.confirmed) return warn(past_unconfirmed_.emplace_back(past));
    faults_.push_back(past);
    keys_.push_back(job_key);
  }

  const Summary& summary_;
  const Machine* machine_ = nullptr;
  std::vector<CutKind> cuts_;
  std::set<std::string, std::less<>> unknown_;
  bool has_entered_limit_ = false;
  Diagnostics past_unconfirmed_;
  std::vector<Warning>& warnings_;
  Diagnostics faults_;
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
    return {.kind = CheckKind::machine, .detail = in_one(review.faults()), .keys = review.keys()};
  const Diagnostic unknown = review.capacity().unknown;
  return {.kind = CheckKind::machine,
          .passed = true,
          .detail = unknown ? kWithinReach().then(unknown) : kWithinReachAndLimits(),
          .is_known = !unknown};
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
