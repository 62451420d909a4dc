#pragma once

namespace cradle {

/// Finds by bisection how far a condition holds, going from `good`, where it does, toward `bad`. Returns the
/// last value at which it was seen to hold.
template <typename Condition>
double last_holding(double good, double bad, int halvings, Condition holds) {
  for (int count = 0; count < halvings; ++count) {
    const double between = (good + bad) / 2;
    (holds(between) ? good : bad) = between;
  }
  return good;
}

}  // namespace cradle
