#include "tests/support/gear_kinds.h"

#include <algorithm>
#include <array>
#include <functional>
#include <optional>
#include <stdexcept>

#include "jobs/files/job_file.h"
#include "jobs/job.h"
#include "settings/calculating/summarize.h"
#include "tests/support/gear_sets.h"
#include "tests/support/program.h"
#include "workflows/summary/job_summary.h"

namespace cradle {
namespace {

Request upright_with_blade_forms() {
  Request request{seeded_axle(1)};
  for (const Side side : kSides) {
    request.pinion[side]
        .held.set(Setting::blade_radius, mm(2000))
        .set(Setting::blade_reference_depth, mm(4))
        .set(Setting::toprem_depth, mm(1.5))
        .set(Setting::toprem_angle, degrees(3));
  }
  return request;
}

Design angular(int pinion_teeth, int gear_teeth, double diameter, double shaft_angle) {
  return {.pinion_teeth = pinion_teeth,
          .gear_teeth = gear_teeth,
          .gear_pitch_diameter = mm(diameter),
          .gear_face_width = mm(28),
          .pinion_spiral_angle = degrees(30),
          .cutter_diameter = inches(9),
          .shaft_angle = degrees(shaft_angle),
          .gear_cut = GearCut::generated};
}

Design generated_set(int pinion_teeth, int gear_teeth, Hand hand, double offset, double shaft_angle) {
  return {.pinion_teeth = pinion_teeth,
          .gear_teeth = gear_teeth,
          .pinion_hand = hand,
          .offset = mm(offset),
          .gear_pitch_diameter = mm(190),
          .gear_face_width = mm(28),
          .pinion_spiral_angle = degrees(35 + offset / 2),
          .cutter_diameter = inches(7.5),
          .shaft_angle = degrees(shaft_angle),
          .gear_cut = GearCut::generated};
}

/// A set that is calculated when it is first asked for, since each test is a process of its own.
struct LazyKind {
  std::string name;
  std::function<Summary()> calculate;
  bool is_job = false;
  std::optional<Summary> calculated;

  const Summary& summary() {
    if (!calculated) calculated = calculate();
    return *calculated;
  }
};

/// Seeds depend on this order.
std::vector<LazyKind> listed_kinds() {
  const auto designed = [](const char* name, const Design& design) {
    return LazyKind{name, [=] { return summarize(Request{design}, gleason_116(), Cuts::finishing); }};
  };
  const auto job = [](const char* file) {
    return LazyKind{
        file, [=] { return summarize(read_job_file(source_path(file)), gleason_116(), Cuts::finishing); },
        true};
  };
  const auto completed = [] {
    return summarize(read_job_file(source_path("examples/completed-9x41.toml")).request,
                     *built_in_machine_named("basic"), Cuts::finishing);
  };
  const auto upright = [] {
    return summarize(upright_with_blade_forms(), no_16_with_modified_roll(), Cuts::finishing);
  };
  const auto zerol = [] {
    Request request = read_job_file(source_path("examples/zerol-21x34.toml")).request;
    request.design.depth.thickness_factor = 0.1;
    return summarize(request, gleason_116(), Cuts::finishing);
  };
  return {designed("Formate, left hand", axle_design()),
          designed("Formate, right hand", seeded_axle(1)),
          designed("generated hypoid", generated_set(13, 42, Hand::right, 18, 90)),
          designed("spiral bevel", generated_set(14, 39, Hand::left, 0, 90)),
          designed("60 degrees", generated_set(17, 36, Hand::right, 0, 60)),
          designed("120 degrees", generated_set(23, 31, Hand::left, 10, 120)),
          job("examples/iso-14x39.toml"),
          job("examples/iso-13x42.toml"),
          job("examples/inch-10x41.toml"),
          job("examples/high-ratio-6x60.toml"),
          job("tests/data/jobbing-15x31-left.toml"),
          job("tests/data/jobbing-15x31-right.toml"),
          {"completed", completed},
          {"no tilt, curved blades and Toprem", upright},
          {"Zerol", zerol},
          designed("25 degrees", angular(19, 27, 80, 25)),
          designed("155 degrees", angular(37, 39, 240, 155))};
}

std::vector<LazyKind*> lazy_kinds(bool with_jobs) {
  static std::vector<LazyKind> all = listed_kinds();
  std::vector<LazyKind*> chosen;
  for (LazyKind& kind : all) {
    if (with_jobs || !kind.is_job) chosen.push_back(&kind);
  }
  return chosen;
}

std::vector<std::pair<std::string, Summary>> calculated_kinds(bool with_jobs) {
  std::vector<std::pair<std::string, Summary>> kinds;
  for (LazyKind* kind : lazy_kinds(with_jobs)) kinds.emplace_back(kind->name, kind->summary());
  return kinds;
}

bool is_everyday_member(std::string_view name, Member member) {
  constexpr std::array<std::string_view, 3> kGears{"Formate, left hand", "155 degrees",
                                                   "examples/inch-10x41.toml"};
  constexpr std::array<std::string_view, 3> kPinions{"completed", "no tilt, curved blades and Toprem",
                                                     "tests/data/jobbing-15x31-left.toml"};
  return std::ranges::count(member == Member::gear ? kGears : kPinions, name) > 0;
}

std::vector<KindMember> chosen_members(Cases cases, bool with_jobs) {
  std::vector<KindMember> members;
  unsigned number = 0;
  for (LazyKind* kind : lazy_kinds(with_jobs)) {
    for (const Member member : kMembers) {
      ++number;
      if (cases == Cases::all || is_everyday_member(kind->name, member))
        members.push_back({kind->name, kind->summary(), member, number});
    }
  }
  return members;
}

}  // namespace

const std::vector<std::pair<std::string, Summary>>& gear_kinds() {
  static const auto kinds = calculated_kinds(false);
  return kinds;
}

const std::vector<std::pair<std::string, Summary>>& kinds_and_jobs() {
  static const auto kinds = calculated_kinds(true);
  return kinds;
}

const Summary& kind_named(std::string_view name) {
  for (LazyKind* kind : lazy_kinds(true)) {
    if (kind->name == name) return kind->summary();
  }
  throw std::invalid_argument("There is no kind of set named " + std::string(name));
}

std::vector<KindMember> members_of_kinds(Cases cases) { return chosen_members(cases, false); }

std::vector<KindMember> members_of_kinds_and_jobs(Cases cases) { return chosen_members(cases, true); }

KindMember seeded_member(unsigned seed) {
  const std::vector<LazyKind*> kinds = lazy_kinds(false);
  const unsigned index = seed % kinds.size();
  return {kinds[index]->name, kinds[index]->summary(), kMembers[seed % 2], 2 * index + seed % 2 + 1};
}

}  // namespace cradle
