#include "settings/confirming/confirmation.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "core/error.h"
#include "core/text.h"

namespace cradle {
namespace {

constexpr std::array<Hand, 2> kHands{Hand::left, Hand::right};

/// How far a search strays from what is known.
enum class Doubt { unconfirmed, any_quarter_turn, any_degree };

/// One way to read the dials for work of one hand.
struct DialReading {
  std::map<Setting, DialScale> scales;
  Doubt doubt = Doubt::unconfirmed;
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
    for (const Doubt doubt : {Doubt::unconfirmed, Doubt::any_quarter_turn, Doubt::any_degree}) {
      std::vector<Machine> found;
      for (const double constant : constants(doubt)) add_suited(constant, doubt, found);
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
  [[nodiscard]] bool is_known(const Convention& convention, Doubt doubt) const {
    return !is_used(convention) ||
           (doubt == Doubt::unconfirmed && machine_.confirmed.contains(convention.key()));
  }

  [[nodiscard]] std::vector<double> constants(Doubt doubt) const {
    std::vector<double> constants{machine_.ratio_constant};
    if (is_known({.kind = Convention::Kind::ratio_constant}, doubt)) return constants;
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

  /// The machine's own comes first.
  [[nodiscard]] std::vector<DialReading> readings(Hand hand, Doubt doubt) const {
    std::vector<DialReading> all(1);
    std::vector<DialReading> odd;
    for (const Convention& convention : conventions_of(machine_)) {
      if (convention.kind != Convention::Kind::scale || convention.hand != hand ||
          is_known(convention, doubt))
        continue;
      const DialScale present = machine_.scale(convention.dial, hand);
      const bool has_zero = convention.dial != Setting::modified_roll_2c;
      const std::vector<DialReading> before = std::exchange(all, {});
      for (const DialScale& scale : scales_every(has_zero ? 90 : 360, present)) {
        for (const DialReading& reading : before) all.emplace_back(reading).scales[convention.dial] = scale;
      }
      if (doubt != Doubt::any_degree || !has_zero) continue;
      for (const DialScale& scale : scales_every(1, present))
        odd.push_back({{{convention.dial, scale}}, doubt});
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
  /// are tried beside the other's of that pair.
  void add_suited(double constant, Doubt doubt, std::vector<Machine>& found) const {
    Machine trial = machine_;
    trial.ratio_constant = constant;
    std::map<Hand, std::vector<DialReading>> cutting;
    for (const Hand hand : kHands) {
      cutting[hand] = readings(hand, doubt);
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
      std::optional<Doubt> least;
      for (const DialReading& reading : cutting[hand]) {
        if (reading.doubt != least.value_or(reading.doubt) || !meshing(hand)(reading)) continue;
        least = reading.doubt;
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

std::string why_unused(const Convention& convention) {
  if (convention.kind == Convention::Kind::ratio_constant)
    return "No sheet gives a decimal ratio or ratio gears.";
  return fmt::format("No sheet uses it for {}-hand work.", name_of(convention.hand));
}

ConventionFinding finding_on(const Convention& convention, const ConventionSearch& search,
                             const std::vector<Machine>& suited, const Machine& machine) {
  ConventionFinding finding{convention};
  const bool known = machine.confirmed.contains(convention.key());
  if (!search.is_used(convention))
    return {convention, known, false, known ? "Confirmed before." : why_unused(convention)};

  std::vector<std::string> values;
  for (const Machine& one : suited) {
    const bool of_wedge = convention.kind == Convention::Kind::wedge_solution;
    if (of_wedge && !search.second_solution(one, convention.hand))
      return {convention, known, false, "The sheets use both."};
    if (std::ranges::count(values, convention.value_on(one)) == 0) values.push_back(convention.value_on(one));
  }
  const bool present_suits = std::ranges::count(values, convention.value_on(machine)) > 0;
  if (values.size() > 1) {
    const std::string more = values.size() > 3 ? fmt::format(", and {} more", values.size() - 3) : "";
    values.resize(std::min<std::size_t>(values.size(), 3));
    finding.detail = fmt::format("The sheets suit {}{}.{}", joined(values, "; or "), more,
                                 present_suits ? "" : " They rule out the machine's present value.");
    return finding;
  }
  finding.settled = true;
  finding.changed = !present_suits;
  finding.detail = known && present_suits ? "Confirmed before, and these sheets agree."
                                          : "No other that was tried suits the sheets.";
  if (convention.kind != Convention::Kind::scale || convention.dial == Setting::modified_roll_2c)
    return finding;
  const std::optional<double> doubt = zero_uncertainty(search, suited.front(), convention);
  if (doubt) finding.detail += fmt::format(" They show the zero to {:g}°.", *doubt);
  if (!doubt && !known && present_suits)
    finding = {convention, false, false, "The sheets hardly depend on its zero."};
  return finding;
}

/// Which sheets no reading suits, or else that they disagree.
std::string failure_of_sheets(const Machine& machine, const std::vector<SheetEvidence>& sheets) {
  std::vector<std::string> unsuited;
  for (const SheetEvidence& sheet : sheets) {
    if (sheets.size() == 1 || ConventionSearch(machine, {sheet}).suited().empty())
      unsuited.push_back(sheet.name());
  }
  if (unsuited.empty())
    return "Each sheet suits some reading of this machine, but none suits them all. Were they all cut on it?";
  return fmt::format(
      "No reading of this machine makes {} cut its blank and mesh. Check its digits, direction words and "
      "blank with "
      "cradle summary, or leave it out.",
      joined(unsuited, " or "));
}

}  // namespace

Confirmation confirm_conventions(const Machine& machine, const std::vector<OldSummary>& summaries) {
  Confirmation result{.machine = machine};
  std::vector<SheetEvidence> sheets;
  for (const OldSummary& summary : summaries) {
    try {
      const SheetEvidence sheet(summary, machine);
      for (const std::string& table : sheet.incomplete())
        result.left_out.push_back(
            fmt::format("{}: {} lacks some of its settings or its cutter.", summary.name, table));
      if (sheet.columns().empty() && sheet.incomplete().empty())
        result.left_out.push_back(summary.name + ": it gives no settings for this machine.");
      if (sheet.columns().empty()) continue;
      sheets.push_back(sheet);
      result.sheets_used.push_back(summary.name);
    } catch (const InputError& error) {
      result.left_out.push_back(fmt::format(
          "{}: {}", summary.name, replaced(error.in_units(summary.request.units).what(), "\n", " ")));
    }
  }
  if (sheets.empty()) {
    result.left_out.emplace_back(
        "Give job files, or store jobs for this machine, that hold every setting of a summary that has cut "
        "good parts.");
    throw InputError("There is no whole old summary to confirm the machine by.\n" +
                     joined(result.left_out, "\n"));
  }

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
