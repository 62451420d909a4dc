#include "flanks/surface/flank_offset.h"

namespace cradle {

FlankOffset FlankOffset::plus(double times, const FlankOffset& other) const {
  FlankOffset sum{.form = form, .thickness = thickness + times * other.thickness};
  for (const Side side : kSides) {
    if (times != 0 && other.form[side]) sum.form[side] = grid(side).add_times(times, *other.form[side]);
  }
  return sum;
}

CutForm form_of(const FlankOffset& offset, const std::vector<Side>& sides) {
  CutForm form;
  form.reserve(sides.size());
  for (const Side side : sides) form.push_back(offset.grid(side));
  return form;
}

}  // namespace cradle
