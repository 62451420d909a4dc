#include "flanks/contact/motion_curve.h"

#include <algorithm>

namespace cradle {
namespace {

constexpr int kSamplesInPitch = 16;
constexpr int kCycleSteps = 24;

/// Interpolates the lag linearly between evenly spaced touches. It is infinite outside them.
template <typename Touches>
double lag_between(const Touches& touches, double pinion_angle) {
  const auto last = static_cast<double>(touches.size()) - 1;
  if (last < 1) return HUGE_VAL;
  const double first = touches.front().pinion_angle;
  const double place = (pinion_angle - first) / (touches.back().pinion_angle - first) * last;
  if (!(place > -1e-6 && place < last + 1e-6)) return HUGE_VAL;
  const double before = std::clamp(std::floor(place), 0.0, last - 1);
  const auto index = static_cast<std::size_t>(before);
  return std::lerp(touches[index].lag, touches[index + 1].lag, place - before);
}

double lag_or_endless(const std::optional<Touch>& touch) { return touch ? touch->lag : HUGE_VAL; }

}  // namespace

MotionCurve::MotionCurve(const FlankPair& pair, Reach reach, const Touch& start, std::vector<Touch> passings)
    : pair_(&pair),
      reach_(reach),
      pitch_(pair.pinion_pitch()),
      step_(pitch_ / kSamplesInPitch),
      passings_(std::move(passings)),
      samples_{start} {}

std::optional<Touch> MotionCurve::contact_from(double pinion_angle, const Touch& near) const {
  if (auto followed = pair_->contact(pinion_angle, near, reach_)) return followed;
  // Nearly conjugate flanks touch along a line, and the least lag runs to its end. Where that is at the limit
  // of undercut the contact cannot be followed, though the rest of the line still touches.
  std::vector<const Touch*> seeds;
  for (const Touch& passing : passings_) {
    if (std::abs(passing.pinion_angle - pinion_angle) < step_ / 2) seeds.push_back(&passing);
  }
  std::ranges::sort(seeds, {}, &Touch::lag);
  std::optional<Touch> nearest;
  constexpr std::size_t kSeedsTried = 3;
  for (std::size_t i = 0; i < seeds.size(); i += 1 + seeds.size() / kSeedsTried)
    static_cast<void>(pair_->contact(pinion_angle, *seeds[i], reach_, &nearest));
  return nearest;
}

bool MotionCurve::grow(int way) {
  const Touch& end = way < 0 ? samples_.front() : samples_.back();
  const auto next = contact_from(end.pinion_angle + way * step_, end);
  if (next) samples_.insert(way < 0 ? samples_.begin() : samples_.end(), *next);
  return next.has_value();
}

std::size_t MotionCurve::sample_nearest(double pinion_angle) const {
  return static_cast<std::size_t>(
      std::clamp(std::round((pinion_angle - samples_.front().pinion_angle) / step_), 0.0,
                 static_cast<double>(samples_.size()) - 1));
}

std::optional<Touch> MotionCurve::contact_at(double pinion_angle) const {
  const Touch& near = samples_[sample_nearest(pinion_angle)];
  if (std::abs(near.pinion_angle - pinion_angle) > step_) return std::nullopt;
  return contact_from(pinion_angle, near);
}

std::optional<MotionCurve> MotionCurve::of_real_flanks(const FlankPair& pair,
                                                       const std::vector<Touch>& passings) {
  std::vector<const Touch*> by_lag;
  by_lag.reserve(passings.size());
  for (const Touch& passing : passings) by_lag.push_back(&passing);
  std::ranges::sort(by_lag, {}, &Touch::lag);
  std::optional<Touch> start;
  for (auto seed = by_lag.begin(); !start && seed != by_lag.end(); ++seed)
    start = pair.contact((*seed)->pinion_angle, **seed, Reach::real);
  if (!start) return std::nullopt;

  MotionCurve curve(pair, Reach::real, *start, passings);
  const auto [first, last] = std::ranges::minmax_element(passings, {}, &Touch::pinion_angle);
  const double least = std::min(first->pinion_angle, start->pinion_angle - curve.pitch_);
  const double most = std::max(last->pinion_angle, start->pinion_angle + curve.pitch_);
  while (curve.samples_.front().pinion_angle > least && curve.grow(-1)) continue;
  while (curve.samples_.back().pinion_angle < most && curve.grow(1)) continue;

  std::vector<bool> tried(curve.samples_.size());
  for (const Touch* seed : by_lag) {
    const std::size_t index = curve.sample_nearest(seed->pinion_angle);
    Touch& sample = curve.samples_[index];
    if (tried[index] || seed->lag >= sample.lag || std::abs(seed->place.u - sample.place.u) < 0.2) continue;
    tried[index] = true;
    const auto other = pair.contact(sample.pinion_angle, *seed, Reach::real);
    if (other && other->lag < sample.lag) sample = *other;
  }
  curve.find_peak();
  curve.find_cycle();
  return curve;
}

std::optional<MotionCurve> MotionCurve::of_extended_flanks(const FlankPair& pair, const Touch& start) {
  const auto tangent = pair.contact(start.pinion_angle, start, Reach::extended);
  if (!tangent) return std::nullopt;
  MotionCurve curve(pair, Reach::extended, *tangent);
  for (const int way : {-1, 1}) {
    const auto past_peak = [&] {
      const auto peak = std::ranges::min_element(curve.samples_, {}, &Touch::lag);
      return way < 0 ? peak - curve.samples_.begin() : curve.samples_.end() - 1 - peak;
    };
    for (int count = 0; count < 3 * kSamplesInPitch && past_peak() < 3 * kSamplesInPitch / 4; ++count) {
      if (!curve.grow(way)) break;
    }
  }
  curve.find_peak();
  curve.find_cycle();
  return curve.hands_over_ ? std::optional(curve) : std::nullopt;
}

void MotionCurve::find_peak() {
  peak_ = *std::ranges::min_element(samples_, {}, &Touch::lag);
  // Successive parabolic interpolation, over ever shorter spans because an edge may bend the curve sharply
  // close to its peak.
  for (double span = step_; span > step_ / 30; span /= 3) {
    const Touch middle = peak_;
    const auto before = contact_at(middle.pinion_angle - span);
    const auto after = contact_at(middle.pinion_angle + span);
    const double bend = lag_or_endless(before) + lag_or_endless(after) - 2 * middle.lag;
    std::optional<Touch> vertex;
    if (before && after && bend > 0)
      vertex = contact_at(middle.pinion_angle +
                          span * std::clamp((before->lag - after->lag) / (2 * bend), -1.0, 1.0));
    for (const auto& touch : {before, after, vertex}) {
      if (touch && touch->lag < peak_.lag) peak_ = *touch;
    }
  }
}

void MotionCurve::find_cycle() {
  // This pair takes over, somewhere in the pitch before its peak, when it lags no more than the pair ahead.
  // Bisection finds that moment.
  double early = peak_.pinion_angle - pitch_;
  double late = peak_.pinion_angle;
  for (int count = 0; count < 13; ++count) {
    const double angle = (early + late) / 2;
    (lag_or_endless(contact_at(angle)) > lag_or_endless(contact_at(angle + pitch_)) ? early : late) = angle;
  }
  hands_over_ = contact_at(early) && contact_at(late + pitch_);
  const double first = hands_over_ ? (early + late) / 2 : std::max(late, samples_.front().pinion_angle);
  const double last = hands_over_ ? first + pitch_ : std::min(early + pitch_, samples_.back().pinion_angle);
  for (int step = 0; step <= kCycleSteps; ++step) {
    const double angle = std::lerp(first, last, static_cast<double>(step) / kCycleSteps);
    std::optional<Touch> touch = contact_at(angle);
    if (!touch && !cycle_.empty()) touch = pair_->contact(angle, cycle_.back(), reach_);
    if (touch) cycle_.push_back(*touch);
  }
  if (cycle_.empty()) cycle_.push_back(peak_);
}

std::vector<Touch> MotionCurve::tangent_path() const {
  const double step = pitch_ / kCycleSteps;
  const auto steps_to = [&](const Touch& end) {
    return static_cast<int>((end.pinion_angle - peak_.pinion_angle) / step);
  };
  const auto on_edge = [&](double angle) { return samples_[sample_nearest(angle)].edge.has_value(); };
  std::vector<Touch> path;
  for (int count = steps_to(samples_.front()); count <= steps_to(samples_.back()); ++count) {
    const double angle = peak_.pinion_angle + count * step;
    if (on_edge(angle - step_ / 2) && on_edge(angle + step_ / 2)) continue;
    if (const auto touch = contact_at(angle); touch && !touch->edge) path.push_back(*touch);
  }
  return path;
}

double MotionCurve::carried_lag(double pinion_angle) const {
  const double first = samples_.front().pinion_angle - step_;
  double lag = HUGE_VAL;
  for (double angle = pinion_angle - pitch_ * std::floor((pinion_angle - first) / pitch_);
       angle < samples_.back().pinion_angle + step_; angle += pitch_) {
    lag = std::min({lag, lag_between(samples_, angle), lag_between(cycle_, angle)});
  }
  return std::isfinite(lag) ? lag : std::max(cycle_.front().lag, cycle_.back().lag);
}

double MotionCurve::motion_error() const {
  double most = peak_.lag;
  for (const Touch& touch : cycle_) most = std::max(most, carried_lag(touch.pinion_angle));
  return most - peak_.lag;
}

}  // namespace cradle
