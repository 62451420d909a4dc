#pragma once

// Follows the contact through the mesh, which gives the motion (transmission) error.

#include <deque>
#include <vector>

#include "flanks/contact/flank_pair.h"

namespace cradle {

/// The contact of one pair of teeth as the pinion turns. Its neighbours repeat it a pitch apart, and at each
/// moment the pair with the least lag carries the gear.
class MotionCurve {
 public:
  /// Follows the real flanks. `passings` must cover them: they give the range of angles to follow, and reveal
  /// any second place of contact that following the first would overlook. Empty if the teeth never touch.
  static std::optional<MotionCurve> of_real_flanks(const FlankPair& pair, const std::vector<Touch>& passings);

  /// Follows the extended flanks from a contact. Empty unless they stay tangent from one handover to the
  /// next.
  static std::optional<MotionCurve> of_extended_flanks(const FlankPair& pair, const Touch& start);

  /// The contacts at even steps of the pinion's angle, in order.
  [[nodiscard]] const std::deque<Touch>& samples() const { return samples_; }
  /// The contact with the least lag.
  [[nodiscard]] const Touch& peak() const { return peak_; }
  /// The contacts from when this pair takes over the gear until it hands over to the next. That is one pitch,
  /// or less if the teeth lose contact in between.
  [[nodiscard]] const std::vector<Touch>& cycle() const { return cycle_; }
  [[nodiscard]] bool hands_over() const { return hands_over_; }

  /// The contacts that are clear of every edge, at even steps from the peak.
  [[nodiscard]] std::vector<Touch> tangent_path() const;

  /// The gear's lag at any angle, whichever pair carries it.
  [[nodiscard]] double carried_lag(double pinion_angle) const;
  /// The range of the carried lag over a pitch, in radians.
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
