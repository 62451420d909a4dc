#pragma once

#include <deque>
#include <vector>

#include "flanks/contact/flank_pair.h"

namespace cradle {

/// The contact of one pair of teeth as the pinion turns. Its neighbours repeat it a pitch apart, and at each
/// moment the pair with the least lag carries the gear.
class MotionCurve {
 public:
  /// Real flanks. `passings` cover them; they give the range to follow, and catch a second place of contact
  /// that following the first would miss. Empty if the teeth never touch.
  static std::optional<MotionCurve> of_real_flanks(const FlankPair& pair, const std::vector<Touch>& passings);

  /// Extended flanks, followed from a contact. Empty unless they stay tangent from one handover to the next.
  static std::optional<MotionCurve> of_extended_flanks(const FlankPair& pair, const Touch& start);

  /// Evenly spaced, in order.
  [[nodiscard]] const std::deque<Touch>& samples() const { return samples_; }
  /// The contact with the least lag.
  [[nodiscard]] const Touch& peak() const { return peak_; }
  /// From taking over to handing on: one pitch, or less if the teeth lose contact between.
  [[nodiscard]] const std::vector<Touch>& cycle() const { return cycle_; }
  [[nodiscard]] bool hands_over() const { return hands_over_; }

  /// The contacts that are clear of every edge, at even steps from the peak.
  [[nodiscard]] std::vector<Touch> tangent_path() const;

  /// The gear's lag at any angle, whichever pair carries it.
  [[nodiscard]] double carried_lag(double pinion_angle) const;
  /// Its range over a pitch, in radians.
  [[nodiscard]] double motion_error() const;

 private:
  MotionCurve(const FlankPair& pair, Reach reach, const Touch& start, std::vector<Touch> passings = {});
  /// The contact at this angle, followed from `near` or else found afresh from the passings.
  [[nodiscard]] std::optional<Touch> contact_from(double pinion_angle, const Touch& near) const;

  /// Adds a sample at the start (-1) or the end (1). False if there is no contact there.
  bool grow(int way);
  [[nodiscard]] std::size_t sample_nearest(double pinion_angle) const;
  [[nodiscard]] std::optional<Touch> contact_at(double pinion_angle) const;
  void find_peak();
  void find_cycle();

  const FlankPair* pair_;
  Reach reach_;
  double pitch_;
  double step_;
  std::vector<Touch> passings_;
  std::deque<Touch> samples_;
  Touch peak_;
  std::vector<Touch> cycle_;
  bool hands_over_ = false;
};

}  // namespace cradle
