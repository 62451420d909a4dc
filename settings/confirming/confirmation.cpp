#include "settings/confirming/confirmation.h"

#include <algorithm>
#include <set>
#include <utility>

#include "core/error.h"

namespace cradle {
namespace {

const Message<> kNoSheetGivesGears{"no-sheet-gives-gears", "No sheet gives a decimal ratio or ratio gears."};
const Message<Text> kNoSheetOfHand{"no-sheet-of-hand", "No sheet uses it for {}-hand work."};
const Message<> kConventionConfirmedBefore{"convention-confirmed-before", "Confirmed before."};
const Message<> kConventionConfirmedAgain{"convention-confirmed-again",
                                          "Confirmed before, and these sheets agree."};
const Message<> kSheetsUseBothSolutions{"sheets-use-both-solutions", "The sheets use both."};
const Message<Diagnostic> kSheetsSuitSeveral{"sheets-suit-several", "The sheets suit {}."};
const Message<Diagnostic, Count> kSheetsSuitMany{"sheets-suit-many", "The sheets suit {}, and {} more."};
const Message<> kSheetsRuleOutPresent{"sheets-rule-out-present",
                                      "They rule out the machine's present value."};
const Message<> kSheetsSuitOne{"sheets-suit-one", "No other that was tried suits the sheets."};
const Message<Angle> kSheetsShowZero{"sheets-show-zero", "They show the zero to {}."};
const Message<> kSheetsHardlyShowZero{"sheets-hardly-show-zero", "The sheets hardly depend on its zero."};
const Message<> kSheetsDisagree{"sheets-disagree",
                                "Each sheet suits some reading of this machine, but none suits them all.",
                                "Were they all cut on it?"};
const Message<Diagnostic> kSheetSuitsNoReading{
    "sheet-suits-no-reading", "No reading of this machine makes {} cut its blank and mesh.",
    "Check its digits, direction words and blank by calculating its summary, or leave it out."};
const Message<Key> kSheetColumnIncomplete{"sheet-column-incomplete",
                                          "{} lacks some of its settings or its cutter."};
const Message<> kSheetHasNoSettings{"sheet-has-no-settings", "it gives no settings for this machine."};
const Message<> kNoWholeOldSummary{"no-whole-old-summary",
                                   "There is no whole old summary to confirm the machine by."};
const Message<> kGiveWholeOldSummaries{"give-whole-old-summaries",
                                       "Give job files, or store jobs for this machine, that hold every "
                                       "setting of a summary that has cut good parts."};

constexpr std::array<Hand, 2> kHands{Hand::left, Hand::right};

/// How far a search strays from what is known.
enum class SearchBreadth { unconfirmed, any_quarter_turn, any_degree };

/// One way to read the dials for work of one hand.
struct DialReading {
  std::map<Setting, DialScale> scales;
  SearchBreadth breadth = SearchBreadth::unconfirmed;
};

std::vector<DialScale> scales_every(int step_degrees, const DialScale& present) {
  std::vector<DialScale> scales{present};
  for (const double sense : {1, -1}) {
    for (int zero = 0; zero < 360; zero += step_degrees) {
      const bool is_present =
          sense == present.sense && std::abs(wrap_signed(zero * kDegree - in_radians(present.zero))) < 1e-9;
      if (!is_present) scales.push_back({degrees(zero), sense});
    }
  }
  return scales;
}

class ConventionSearch {
 public:
  ConventionSearch(const Machine& machine, std::vector<SheetEvidence> sheets)
      : machine_(machine), sheets_(std::move(sheets)) {}

  [[nodiscard]] bool is_used(const Convention& convention) const {
    for (const SheetEvidence& sheet : sheets_) {
      for (const SheetEvidence::Column& column : sheet.columns()) {
        const bool of_ratio = convention.kind == Convention::Kind::ratio_constant;
        if (of_ratio ? sheet.suggested_constant(column, machine_).has_value()
                     : relies_on(convention, machine_, column.hand, column.typed))
          return true;
      }
    }
    return false;
  }

  /// Machines that suit every sheet. Between them they have each value of each convention that does.
  [[nodiscard]] std::vector<Machine> suited() const {
    for (const SearchBreadth breadth :
         {SearchBreadth::unconfirmed, SearchBreadth::any_quarter_turn, SearchBreadth::any_degree}) {
      std::vector<Machine> found;
      for (const double constant : constants(breadth)) add_suited(constant, breadth, found);
      if (!found.empty()) return found;
    }
    return {};
  }

  [[nodiscard]] bool suits(const Machine& machine) const {
    return cuts_blanks(machine, Hand::left) && cuts_blanks(machine, Hand::right) && meshes(machine);
  }

  /// Whether the sheets' tilt dials are past half a turn, where they agree.
  [[nodiscard]] std::optional<bool> second_solution(const Machine& machine, Hand hand) const {
    const DialScale scale = machine.scale(Setting::tilt_angle, hand);
    std::set<bool> past;
    for (const SheetEvidence& sheet : sheets_) {
      for (const SheetEvidence::Column& column : sheet.columns()) {
        if (column.hand != hand || !column.typed.has(Setting::tilt_angle)) continue;
        const double turn =
            wrap_signed(scale.sense * (column.typed.value(Setting::tilt_angle) - in_radians(scale.zero)));
        if (std::abs(turn) > 1e-9) past.insert(turn < 0);
      }
    }
    return past.size() == 1 ? std::optional(*past.begin()) : std::nullopt;
  }

 private:
  [[nodiscard]] bool is_known(const Convention& convention, SearchBreadth breadth) const {
    return !is_used(convention) ||
           (breadth == SearchBreadth::unconfirmed && machine_.confirmed.contains(convention.key()));
  }

  [[nodiscard]] std::vector<double> constants(SearchBreadth breadth) const {
    std::vector<double> constants{machine_.ratio_constant};
    if (is_known({.kind = Convention::Kind::ratio_constant}, breadth)) return constants;
    double least = 1;
    double most = 1000;
    for (const SheetEvidence& sheet : sheets_) {
      for (const SheetEvidence::Column& column : sheet.columns()) {
        const std::optional<double> near = sheet.suggested_constant(column, machine_);
        const double within = column.cut.member == Member::gear ? 1.08 : 1.25;
        least = std::max(least, near.value_or(0) / within);
        most = std::min(most, near.value_or(HUGE_VAL) * within);
      }
    }
    for (int whole = static_cast<int>(std::ceil(std::min(least, 1001.0))); whole <= most; ++whole) {
      if (whole != machine_.ratio_constant) constants.push_back(whole);
    }
    return constants;
  }

  /// The ways to read the dials for work of this hand. The machine's own way comes first.
  [[nodiscard]] std::vector<DialReading> readings(Hand hand, SearchBreadth breadth) const {
    std::vector<DialReading> all(1);
    std::vector<DialReading> odd;
    for (const Convention& convention : conventions_of(machine_)) {
      if (convention.kind != Convention::Kind::scale || convention.hand != hand ||
          is_known(convention, breadth))
        continue;
      const DialScale present = machine_.scale(convention.dial, hand);
      const bool has_zero = convention.dial != Setting::modified_roll_2c;
      const std::vector<DialReading> before = std::exchange(all, {});
      for (const DialScale& scale : scales_every(has_zero ? 90 : 360, present)) {
        for (const DialReading& reading : before) all.emplace_back(reading).scales[convention.dial] = scale;
      }
      if (breadth != SearchBreadth::any_degree || !has_zero) continue;
      for (const DialScale& scale : scales_every(1, present))
        odd.push_back({{{convention.dial, scale}}, breadth});
    }
    all.insert(all.end(), odd.begin(), odd.end());
    return all;
  }

  void read_as(Machine& machine, Hand hand, const DialReading& reading) const {
    machine.scales.erase(hand);
    if (machine_.scales.contains(hand)) machine.scales[hand] = machine_.scales.at(hand);
    for (const auto& [dial, scale] : reading.scales) machine.set_scale(dial, hand, scale);
  }

  [[nodiscard]] bool cuts_blanks(const Machine& machine, Hand hand) const {
    return std::ranges::all_of(sheets_,
                               [&](const SheetEvidence& sheet) { return sheet.cuts_blank(machine, hand); });
  }
  [[nodiscard]] bool meshes(const Machine& machine) const {
    return std::ranges::all_of(sheets_, [&](const SheetEvidence& sheet) { return sheet.meshes(machine); });
  }

  /// A pinion meshes with a gear of the other hand, so one pair of readings is found first. Then each hand's
  /// readings are tried with the other hand's reading from that pair.
  void add_suited(double constant, SearchBreadth breadth, std::vector<Machine>& found) const {
    Machine trial = machine_;
    trial.ratio_constant = constant;
    std::map<Hand, std::vector<DialReading>> cutting;
    for (const Hand hand : kHands) {
      cutting[hand] = readings(hand, breadth);
      std::erase_if(cutting[hand], [&](const DialReading& reading) {
        read_as(trial, hand, reading);
        return !cuts_blanks(trial, hand);
      });
      if (cutting[hand].empty()) return;
    }
    const auto meshing = [&](Hand hand) {
      return [&, hand](const DialReading& reading) {
        read_as(trial, hand, reading);
        return meshes(trial);
      };
    };
    const auto pairs = [&](const DialReading& left) {
      read_as(trial, Hand::left, left);
      return std::ranges::any_of(cutting[Hand::right], meshing(Hand::right));
    };
    if (std::ranges::none_of(cutting[Hand::left], pairs)) return;

    const Machine pair = trial;
    for (const Hand hand : kHands) {
      trial = pair;
      std::optional<SearchBreadth> least;
      for (const DialReading& reading : cutting[hand]) {
        if (reading.breadth != least.value_or(reading.breadth) || !meshing(hand)(reading)) continue;
        least = reading.breadth;
        found.push_back(trial);
      }
    }
  }

  const Machine& machine_;
  std::vector<SheetEvidence> sheets_;
};

/// The least change of a dial's zero, either way, that the sheets rule out. Empty if even 45° might do.
std::optional<double> zero_uncertainty(const ConventionSearch& search, Machine machine,
                                       const Convention& dial) {
  const DialScale scale = machine.scale(dial.dial, dial.hand);
  for (const double change : {0.25, 0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 30.0, 45.0}) {
    const auto suits = [&](double way) {
      machine.set_scale(dial.dial, dial.hand, {scale.zero + degrees(way * change), scale.sense});
      return search.suits(machine);
    };
    if (!suits(-1) && !suits(1)) return change;
  }
  return std::nullopt;
}

Diagnostic why_unused(const Convention& convention) {
  return convention.kind == Convention::Kind::ratio_constant ? kNoSheetGivesGears()
                                                             : kNoSheetOfHand(name_of(convention.hand));
}

ConventionFinding finding_on(const Convention& convention, const ConventionSearch& search,
                             const std::vector<Machine>& suited, const Machine& machine) {
  ConventionFinding finding{convention};
  const bool known = machine.confirmed.contains(convention.key());
  if (!search.is_used(convention))
    return {convention, known, false, known ? kConventionConfirmedBefore() : why_unused(convention)};

  std::vector<std::string> values;
  for (const Machine& one : suited) {
    const bool of_wedge = convention.kind == Convention::Kind::wedge_solution;
    if (of_wedge && !search.second_solution(one, convention.hand))
      return {convention, known, false, kSheetsUseBothSolutions()};
    if (std::ranges::count(values, convention.value_on(one)) == 0) values.push_back(convention.value_on(one));
  }
  const bool present_suits = std::ranges::count(values, convention.value_on(machine)) > 0;
  if (values.size() > 1) {
    const Count more = std::max<Count>(0, std::ssize(values) - 3);
    const Diagnostic first = listed(std::vector<Argument>(values.begin(), values.end() - more), "; or ");
    finding.detail = (more > 0 ? kSheetsSuitMany(first, more) : kSheetsSuitSeveral(first))
                         .then(present_suits ? Diagnostic() : kSheetsRuleOutPresent());
    return finding;
  }
  finding.settled = true;
  finding.changed = !present_suits;
  finding.detail = known && present_suits ? kConventionConfirmedAgain() : kSheetsSuitOne();
  if (convention.kind != Convention::Kind::scale || convention.dial == Setting::modified_roll_2c)
    return finding;
  const std::optional<double> uncertainty = zero_uncertainty(search, suited.front(), convention);
  if (uncertainty) finding.detail = finding.detail.then(kSheetsShowZero(degrees(*uncertainty)));
  if (!uncertainty && !known && present_suits) finding = {convention, false, false, kSheetsHardlyShowZero()};
  return finding;
}

/// Names the sheets that no reading suits, or else says that the sheets disagree.
Diagnostic failure_of_sheets(const Machine& machine, const std::vector<SheetEvidence>& sheets) {
  std::vector<Argument> unsuited;
  for (const SheetEvidence& sheet : sheets) {
    if (sheets.size() == 1 || ConventionSearch(machine, {sheet}).suited().empty())
      unsuited.emplace_back(sheet.name());
  }
  return unsuited.empty() ? kSheetsDisagree() : kSheetSuitsNoReading(listed(unsuited, " or "));
}

}  // namespace

Confirmation confirm_conventions(const Machine& machine, const std::vector<OldSummary>& summaries) {
  Confirmation result{.machine = machine};
  std::vector<SheetEvidence> sheets;
  for (const OldSummary& summary : summaries) {
    try {
      const SheetEvidence sheet(summary, machine);
      for (const CutKind cut : sheet.incomplete())
        result.left_out.push_back(kSheetColumnIncomplete(info_of(cut).table).under(summary.name));
      if (sheet.columns().empty() && sheet.incomplete().empty())
        result.left_out.push_back(kSheetHasNoSettings().under(summary.name));
      if (sheet.columns().empty()) continue;
      sheets.push_back(sheet);
      result.sheets_used.push_back(summary.name);
    } catch (const InputError& error) {
      result.left_out.push_back(error.diagnostic().in(summary.request.units).under(summary.name));
    }
  }
  if (sheets.empty())
    throw InputError(kNoWholeOldSummary().then(in_one(result.left_out)).then(kGiveWholeOldSummaries()));

  const ConventionSearch search(machine, sheets);
  std::vector<Machine> suited = search.suited();
  if (suited.empty()) {
    result.failure = failure_of_sheets(machine, sheets);
    return result;
  }
  for (Machine& one : suited) {
    for (const Hand hand : kHands) {
      if (const auto second = search.second_solution(one, hand)) one.set_wedge_solution(hand, *second);
    }
  }
  for (const Convention& convention : conventions_of(machine)) {
    const ConventionFinding& finding =
        result.findings.emplace_back(finding_on(convention, search, suited, machine));
    result.machine.confirmed.erase(convention.key());
    if (finding.settled) result.machine.confirmed.insert(convention.key());
    if (finding.changed) convention.copy(suited.front(), result.machine);
  }
  return result;
}

}  // namespace cradle
