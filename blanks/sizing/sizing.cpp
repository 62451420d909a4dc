#include "blanks/sizing/sizing.h"

#include <algorithm>
#include <functional>
#include <nlopt.hpp>
#include <numeric>

#include "blanks/blank.h"
#include "core/error.h"

namespace cradle {
namespace {

const Message<Count, Count, double, double, Count> kNoToothPairFits{
    "no-tooth-pair-fits",
    "Nothing fits, because the bounds on the teeth conflict. With {} to {} pinion teeth "
    "(`least_pinion_teeth`, `most_pinion_teeth`) and a gear within {:g} teeth (`gear_teeth_tolerance`) of "
    "the ratio {:g}, no pair has {} or more teeth together (`least_tooth_sum`).",
    "Ease one of them in `[bounds]`."};
const Message<> kSizeBoundsConflict{"size-bounds-conflict", "Nothing fits, because some bounds conflict.",
                                    "Ease one of the bounds that follow."};

// Each bound that conflicts is a note to that message. The arguments are the bound's label, "least" or
// "most", its limit and its name.
const Message<Text, Text, Length, Key> kConflictingLengthBound{"conflicting-length-bound",
                                                               "{}: at {} {} ({})."};
const Message<Text, Text, double, Key> kConflictingStressBound{"conflicting-stress-bound",
                                                               "{}: at {} {:g} MPa ({})."};
const Message<Text, Text, double, Key> kConflictingShareBound{"conflicting-share-bound",
                                                              "{}: at {} {:g} ({})."};
const Message<Text, Text, double, Text, Length, Key> kConflictingFaceWidthBound{
    "conflicting-face-width-bound", "{}: at {} {:g} of the gear's diameter {} {} ({})."};
const Message<Length, Length> kConflictingDiameterRange{"conflicting-diameter-range",
                                                        "Gear diameter: from {} to {}, as for any blank."};

using Values = std::vector<double>;
using ValuesFunction = std::function<Values(const Values&)>;

/// The gear diameters that a blank may have, in millimetres.

/// NLopt's callback for a list of values, with slopes by central differences.
void values_and_slopes(unsigned count, double* values, unsigned size, const double* at, double* slopes,
                       void* data) {
  constexpr double kProbe = 1e-5;
  const ValuesFunction& function = *static_cast<ValuesFunction*>(data);
  const Values point(at, at + size);
  std::ranges::copy(function(point), values);
  for (unsigned j = 0; slopes != nullptr && j < size; ++j) {
    Values less = point;
    Values more = point;
    less[j] -= kProbe;
    more[j] += kProbe;
    less = function(less);
    more = function(more);
    for (unsigned i = 0; i < count; ++i) slopes[i * size + j] = (more[i] - less[i]) / (2 * kProbe);
  }
}

/// Finds by SLSQP the point between `least` and `most` with the lowest cost at which no excess is positive.
/// The search may fail, so the caller checks the point.
Values lowest_cost(ValuesFunction cost, ValuesFunction excesses, Values start, const Values& least,
                   const Values& most, int most_trials = 200) {
  nlopt::opt solver(nlopt::LD_SLSQP, static_cast<unsigned>(start.size()));
  solver.set_lower_bounds(least);
  solver.set_upper_bounds(most);
  for (std::size_t i = 0; i < start.size(); ++i) start[i] = std::clamp(start[i], least[i], most[i]);
  solver.set_min_objective(
      [](unsigned size, const double* at, double* slopes, void* data) {
        double value = 0;
        values_and_slopes(1, &value, size, at, slopes, data);
        return value;
      },
      &cost);
  const std::size_t count = excesses ? excesses(start).size() : 0;
  if (count > 0) solver.add_inequality_mconstraint(values_and_slopes, &excesses, Values(count, 1e-10));
  solver.set_xtol_abs(1e-12);
  solver.set_maxeval(most_trials);
  double lowest = 0;
  try {
    solver.optimize(start, lowest);
  } catch (const std::runtime_error&) {
    // NLopt gives up by throwing once rounding hides all further gain. `start` then holds its best point.
    return start;
  }
  return start;
}

/// `offset` and `spiral` run from 0 to 1 over their allowed ranges.
AxleSize with_offset(const Vehicle& vehicle, AxleSize size, double offset, double spiral) {
  size.offset =
      std::lerp(vehicle.least_offset_share, vehicle.most_offset_share, offset) * size.gear_pitch_diameter;
  size.pinion_spiral_angle = vehicle.least_spiral_angle +
                             spiral * (vehicle.most_spiral_angle - vehicle.least_spiral_angle) +
                             size.spiral_lead();
  return size;
}

std::optional<Length> blank_pinion_diameter(const AxleSize& size) {
  try {
    const MemberBlank pinion = solve_blank(design_of(size)).pinion;
    return 2 * sin(pinion.pitch_angle) * pinion.outer_cone_distance;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

/// Gives the size the module that its blank really has. If it has no blank, the module stays as it is.
AxleSize with_blank_module(AxleSize size) {
  if (const auto diameter = blank_pinion_diameter(size))
    size.pinion_module = *diameter / static_cast<double>(size.pinion_teeth);
  return size;
}

/// Whether the search keeps this bound without a constraint. It tries only tooth pairs that fit, and it keeps
/// offset and spiral angle within their ranges.
bool is_settled(const SizeBound& bound) {
  return bound.quantity == SizeBound::Quantity::teeth || bound.quantity == SizeBound::Quantity::angle ||
         bound.subject == SizeBound::Subject::offset;
}

/// The search for one tooth pair, under the bounds that `counted` marks.
class PairProblem {
 public:
  PairProblem(const Vehicle& vehicle, const AxleSize& teeth, const std::vector<bool>& counted)
      : vehicle_(vehicle), teeth_(teeth), counted_(counted) {
    if (!vehicle.is_rated_by_iso) return;
    // The step from one standard cutter to the next can keep a search from ever settling.
    most_trials_ = 30;
    start_ = {start_[0], 0.5, start_[2], 0.5};
    // A face width that is far from its usual share of the diameter gives no blank to rate.
    least_ = {least_[0], 0, std::log(0.04), 0};
    most_ = {most_[0], 1, std::log(0.3), 1};
  }

  /// Finds the point whose worst excess over a bound is least (a minimax problem). If any size fits, this one
  /// does.
  [[nodiscard]] Values roomiest() const {
    const ValuesFunction beyond = [&](const Values& at) {
      Values all = excesses(at);
      for (double& excess : all) excess -= at.back();
      return all;
    };
    const auto with = [](Values values, double last) {
      values.push_back(last);
      return values;
    };
    Values at = lowest_cost([](const Values& point) { return Values{point.back()}; }, beyond,
                            with(start_, 30), with(least_, -0.01), with(most_, 30), most_trials_);
    at.pop_back();
    return at;
  }

  [[nodiscard]] bool fits(const Values& at) const {
    return std::ranges::all_of(excesses(at), [](double excess) { return excess < 5e-10; });
  }

  [[nodiscard]] std::optional<AxleSize> smallest() const {
    const Values start = roomiest();
    if (!fits(start)) return std::nullopt;
    const ValuesFunction cost = [&](const Values& at) {
      return Values{std::log(axle_volume(vehicle_, size_at(at)))};
    };
    // NLopt keeps the best point that fits, and may stop on one just outside. Starting again settles it.
    Values best = start;
    for (int run = 0; run < 3; ++run) {
      const Values next = lowest_cost(
          cost, [&](const Values& at) { return excesses(at); }, best, least_, most_, most_trials_);
      if (fits(next) && cost(next) < cost(best)) best = next;
    }
    return size_at(best);
  }

 private:
  /// The size at a point of the search. Its coordinates are the logarithms of the gear's diameter, the
  /// pinion's enlargement and the face's share of the diameter. For a rating by ISO 10300, the offset's place
  /// in its range replaces the enlargement, and the spiral angle's place is a fourth coordinate.
  [[nodiscard]] AxleSize size_at(const Values& at) const {
    AxleSize size = teeth_;
    size.gear_pitch_diameter = mm(std::exp(at[0]));
    size.pinion_module = mm(std::exp(at[0] + at[1]) / (vehicle_.final_drive_ratio * size.pinion_teeth));
    size.gear_face_width = mm(std::exp(at[0] + at[2]));
    return vehicle_.is_rated_by_iso ? with_blank_module(with_offset(vehicle_, size, at[1], at[3]))
                                    : with_offset(vehicle_, size, 0.5, 0.5);
  }

  [[nodiscard]] Values excesses(const Values& at) const {
    Values all;
    const std::vector<SizeBound> bounds = size_bounds(vehicle_, size_at(at));
    for (std::size_t i = 0; i < bounds.size(); ++i) {
      const SizeBound& bound = bounds[i];
      if (!counted_[i] || is_settled(bound)) continue;
      const double over = std::log(bound.value / std::max(bound.limit, 1e-3));
      all.push_back(bound.sense == SizeBound::Sense::at_most ? over : -over);
    }
    return all;
  }

  const Vehicle& vehicle_;
  AxleSize teeth_;
  const std::vector<bool>& counted_;
  int most_trials_ = 200;
  Values start_{std::log(250), std::log(1.4), std::log(0.155)};
  Values least_{std::log(in_mm(kLeastGearDiameter)), std::log(0.05), std::log(0.02)};
  Values most_{std::log(in_mm(kMostGearDiameter)), std::log(50), std::log(0.4)};
};

std::vector<AxleSize> tooth_pairs(const Vehicle& vehicle) {
  std::vector<AxleSize> pairs;
  for (int pinion = vehicle.least_pinion_teeth; pinion <= vehicle.most_pinion_teeth; ++pinion) {
    const double exact = vehicle.final_drive_ratio * pinion;
    const int least = std::max({pinion, vehicle.least_tooth_sum - pinion,
                                static_cast<int>(std::ceil(exact - vehicle.gear_teeth_tolerance - 1e-10))});
    for (int gear = least; gear <= exact + vehicle.gear_teeth_tolerance + 1e-10; ++gear)
      pairs.push_back({pinion, gear});
  }
  if (pairs.empty()) {
    throw InputError(
        kNoToothPairFits(vehicle.least_pinion_teeth, vehicle.most_pinion_teeth, vehicle.gear_teeth_tolerance,
                         vehicle.final_drive_ratio, vehicle.least_tooth_sum),
        "final_drive_ratio");
  }
  return pairs;
}

Diagnostic conflict_note(const Vehicle& vehicle, const SizeBound& bound) {
  const bool is_least = bound.sense == SizeBound::Sense::at_least;
  const Text sense = is_least ? "least" : "most";
  if (bound.subject == SizeBound::Subject::face_width) {
    return kConflictingFaceWidthBound(bound.label, sense, vehicle.face_width_share,
                                      is_least ? "less" : "plus", vehicle.face_width_tolerance, bound.name);
  }
  if (bound.quantity == SizeBound::Quantity::length)
    return kConflictingLengthBound(bound.label, sense, mm(bound.limit), bound.name);
  const auto& note =
      bound.quantity == SizeBound::Quantity::stress ? kConflictingStressBound : kConflictingShareBound;
  return note(bound.label, sense, bound.limit, bound.name);
}

/// Finds an irreducible set of conflicting bounds by a deletion filter: each bound is dropped in turn, and
/// stays dropped if the rest still conflict.
[[noreturn]] void refuse_conflict(const Vehicle& vehicle, const std::vector<AxleSize>& pairs,
                                  const std::vector<SizeBound>& bounds) {
  std::vector<bool> counted(bounds.size(), true);
  const auto something_fits = [&] {
    return std::ranges::any_of(pairs, [&](const AxleSize& teeth) {
      const PairProblem problem(vehicle, teeth, counted);
      return problem.fits(problem.roomiest());
    });
  };
  Diagnostic conflict = kSizeBoundsConflict();
  for (std::size_t i = bounds.size(); i-- > 0;) {
    counted[i] = false;
    if (is_settled(bounds[i]) || !something_fits()) continue;
    counted[i] = true;
    conflict.notes.insert(conflict.notes.begin(), conflict_note(vehicle, bounds[i]));
    if (bounds[i].subject == SizeBound::Subject::ground_clearance)
      conflict = conflict.about("ground_clearance");
  }
  // Unless the ground clearance limits the gear, the range of every blank's diameter does.
  if (conflict.keys.empty())
    conflict = conflict.then(kConflictingDiameterRange(kLeastGearDiameter, kMostGearDiameter));
  throw InputError(conflict);
}

/// Chooses the offset and spiral angle at which the blank's pinion has the size's diameter. Many pairs do, so
/// a weak Tikhonov regularisation picks the one nearest the middle of their ranges.
AxleSize with_matching_offset(const Vehicle& vehicle, const AxleSize& size) {
  const ValuesFunction cost = [&](const Values& at) {
    const auto diameter = blank_pinion_diameter(with_offset(vehicle, size, at[0], at[1]));
    const double residual = diameter ? 10 * (in_mm(*diameter) / in_mm(size.pinion_diameter()) - 1) : 10;
    return Values{square(residual) + 1e-5 * (square(at[0] - 0.5) + square(at[1] - 0.5))};
  };
  Values start{0.5, 0.5};
  if (const Values least_offset{0, 0.5}; cost(least_offset) < cost(start)) start = least_offset;
  const Values best = lowest_cost(cost, nullptr, start, {0, 0}, {1, 1});
  return with_offset(vehicle, size, best[0], best[1]);
}

bool keeps_bounds(const Vehicle& vehicle, const AxleSize& size) {
  return std::ranges::all_of(size_bounds(vehicle, size), &SizeBound::holds);
}

/// Finds a size near `size` that keeps the bounds, with an offset in half millimetres and a spiral angle in
/// quarter degrees.
std::optional<AxleSize> with_round_offset(const Vehicle& vehicle, const AxleSize& size) {
  for (const double offset_steps : {0, 1, -1}) {
    for (const double spiral_steps : {0, 1, -1, 2, -2}) {
      AxleSize round = size;
      round.offset = mm((std::round(2 * in_mm(size.offset)) + offset_steps) / 2);
      round.pinion_spiral_angle =
          degrees((std::round(4 * in_degrees(size.pinion_spiral_angle)) + spiral_steps) / 4);
      if (keeps_bounds(vehicle, round)) return round;
    }
  }
  return std::nullopt;
}

Length stepped(Length length, double step, int steps) {
  return mm((std::floor(in_mm(length) / step + 1e-6) + steps) * step);
}

/// Rounds the diameter to 1 mm, the face width to 0.5 mm and the module to 0.05 mm. Rounding each to the
/// nearest would break the bounds that bind, so the neighbourhood is searched.
std::optional<AxleSize> rounded_size(const Vehicle& vehicle, const AxleSize& best) {
  std::optional<AxleSize> least;
  for (int diameter = -2; diameter <= 6; ++diameter) {
    for (int face = -4; face <= 6; ++face) {
      for (int module = -4; module <= 8; ++module) {
        const AxleSize size =
            with_offset(vehicle,
                        {best.pinion_teeth, best.gear_teeth, stepped(best.gear_pitch_diameter, 1, diameter),
                         stepped(best.pinion_module, 0.05, module), stepped(best.gear_face_width, 0.5, face)},
                        0.5, 0.5);
        if (keeps_bounds(vehicle, size) &&
            (!least || axle_volume(vehicle, size) < axle_volume(vehicle, *least)))
          least = size;
      }
    }
  }
  return least ? with_round_offset(vehicle, with_matching_offset(vehicle, *least)) : std::nullopt;
}

/// Rounds a size that is rated by ISO 10300. Its module follows from the blank, and so is not rounded.
std::optional<AxleSize> rounded_rated_size(const Vehicle& vehicle, const AxleSize& best) {
  std::optional<AxleSize> least;
  for (int diameter = 0; diameter <= 6; ++diameter) {
    for (int face = -2; face <= 3; ++face) {
      for (int turn = 0; turn < 16; ++turn) {
        AxleSize size = best;
        size.gear_pitch_diameter = stepped(best.gear_pitch_diameter, 1, diameter);
        size.gear_face_width = stepped(best.gear_face_width, 0.5, face);
        size.offset = stepped(best.offset, 0.5, turn / 4 - 1);
        size.pinion_spiral_angle =
            degrees((std::floor(4 * in_degrees(best.pinion_spiral_angle)) + turn % 4 - 1) / 4);
        size = with_blank_module(size);
        if ((!least || axle_volume(vehicle, size) < axle_volume(vehicle, *least)) &&
            keeps_bounds(vehicle, size))
          least = size;
      }
    }
  }
  return least;
}

}  // namespace

bool CheckedSize::holds() const { return std::ranges::all_of(bounds, &SizeBound::holds); }

CheckedSize check_size(const Vehicle& vehicle, const AxleSize& size) {
  return {size, axle_volume(vehicle, size), size_bounds(vehicle, size), blank_pinion_diameter(size)};
}

Sizing size_axle(const Vehicle& vehicle) {
  const std::vector<AxleSize> pairs = tooth_pairs(vehicle);
  const std::vector<SizeBound> bounds = size_bounds(vehicle, {1, 1, mm(100), mm(1), mm(1)});
  const std::vector<bool> all_bounds(bounds.size(), true);
  std::vector<AxleSize> fitting;
  for (const AxleSize& teeth : pairs) {
    if (const auto size = PairProblem(vehicle, teeth, all_bounds).smallest()) fitting.push_back(*size);
  }
  if (fitting.empty()) refuse_conflict(vehicle, pairs, bounds);

  constexpr std::size_t kMostListed = 6;
  const auto volume = [&](const AxleSize& size) { return axle_volume(vehicle, size); };
  std::vector<CheckedSize> ranked;
  while (!fitting.empty() && ranked.size() < kMostListed) {
    const double tie = volume(std::ranges::min(fitting, {}, volume)) * (1 + 1e-6);
    const auto first = std::ranges::min_element(fitting, {}, [&](const AxleSize& size) {
      return std::tuple(volume(size) > tie, std::gcd(size.pinion_teeth, size.gear_teeth) > 1,
                        std::abs(1.0 * size.gear_teeth / size.pinion_teeth - vehicle.final_drive_ratio));
    });
    ranked.push_back(
        check_size(vehicle, vehicle.is_rated_by_iso ? *first : with_matching_offset(vehicle, *first)));
    fitting.erase(first);
  }
  Sizing sizing{ranked.front(), {ranked.begin() + 1, ranked.end()}, std::nullopt};
  if (const auto rounded =
          (vehicle.is_rated_by_iso ? rounded_rated_size : rounded_size)(vehicle, sizing.best.size))
    sizing.rounded = check_size(vehicle, *rounded);
  return sizing;
}

}  // namespace cradle
