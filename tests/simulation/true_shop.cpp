#include "tests/simulation/true_shop.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "scans/formats/mesh_file.h"
#include "tests/support/planted.h"

namespace cradle {
namespace {

/// The furnace adds this much metal, in millimetres. It turns the spiral and the pressure angle a little.
double furnace_excess(const TruePart& part, FacePlace place) {
  return part.is_hard ? 0.016 * place.u - 0.006 * place.v : 0;
}

}  // namespace

void TrueMachine::change(Random& random) {
  using enum Setting;
  ++state;
  errors = formate_errors = {};
  if (random.share() < 0.25) return;
  errors = seeded_standing_error(random);
  if (is_cnc) errors.set(radial, errors.value(sliding_base)).set(basic_tilt, errors.value(tilt_angle) / 4);
  for (const Setting slide : {horizontal, vertical, machine_center_to_back})
    formate_errors.set(slide, 0.2 * (random.share() - 0.5));
}

std::string TrueMachine::file() const {
  if (is_cnc) return "based_on = \"basic\"\n";
  std::vector<int> gears;
  for (int teeth = 30; teeth <= 100; ++teeth) {
    if (std::ranges::count(lost_gears, teeth) == 0) gears.push_back(teeth);
  }
  std::string text = fmt::format("[change_gears]\nteeth = [{}]\n", fmt::join(gears, ", "));
  if (!has_true_zero) return text;
  // A dial that reads too little by its error has its zero there.
  return text + fmt::format("[dials.eccentric_angle]\nzero = \"{:.0f} arcmin\"\n",
                            -errors.value_or(Setting::eccentric_angle, 0) / kMinute);
}

CutMember cut_on(const TrueMachine& machine, const Blank& blank, Member member, const BySide<Setup>& dials,
                 const Setup& cutter_fault, Length pinion_thickness) {
  const Dials truth(*built_in_machine_named(machine.is_cnc ? "basic" : "116"), blank[member].hand);
  const auto cut = [&](Side side) {
    const Setup& errors = dials[side].is_by_slides() ? machine.formate_errors : machine.errors;
    return truth.cut(Setup(dials[side]).add(errors).add(cutter_fault), side);
  };
  return cut_member(blank, member, {cut(Side::concave), cut(Side::convex)}, pinion_thickness);
}

TrueForm form_from(const CutMember& design, const TruePart& part) {
  const std::vector<FacePlace> places = GridSize().places();
  TrueForm form;
  for (const Side side : kSides) {
    form[side] = true_deviations(design, part.member, side);
    for (std::size_t node = 0; node < places.size(); ++node)
      form[side][node] += furnace_excess(part, places[node]) / kMicron;
  }
  return form;
}

std::string probed_slot_file(const TruePart& part, Random& random) {
  std::string text = "x,y,z\n";
  for (const Side side : kSides) {
    for (const FacePlace place : GridSize().places()) {
      const auto point = part.member.flanks[side].at(part.member.face.at(place));
      if (!point) continue;
      const Vec3 probed =
          point->position + (furnace_excess(part, place) + 0.3 * kMicron * random.normal()) * point->normal;
      text += fmt::format("{:.5f},{:.5f},{:.5f}\n", probed.x(), probed.y(), probed.z());
    }
  }
  return text;
}

std::string scanned_part_file(const TruePart& part, Random& random) {
  const auto excess = [&](FacePlace place, int) { return furnace_excess(part, place); };
  std::string bytes;
  write_mesh({.vertices = with_noise(reshaped_points(part.member, excess, mm(0.7)),
                                     static_cast<unsigned>(random.below(1'000'000)), 0.002)},
             MeshFormat::ply, "simulated", [&](std::string_view piece) { bytes += piece; });
  return bytes;
}

TrueForm in_microns(const FlankOffset& offset) {
  TrueForm form;
  for (const Side side : kSides) {
    if (!offset.form[side]) continue;
    for (const double node : *offset.form[side]) form[side].push_back(node / kMicron);
  }
  return form;
}

}  // namespace cradle
