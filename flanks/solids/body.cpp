#include "flanks/solids/body.h"

#include <algorithm>

#include "core/error.h"

namespace cradle {
namespace {

const Message<Key, Length, Length> kBodySizeTooLarge{"body-size-too-large",
                                                     "{} is {}, which leaves no metal there.",
                                                     "Make it less than {2}, or leave it out."};
const Message<Key, Length, Length> kBodySizeTooSmall{"body-size-too-small",
                                                     "{} is {}, which leaves no metal there.",
                                                     "Make it more than {2}, or leave it out."};
const Message<Text> kSlotsReachAxis{"slots-reach-axis",
                                    "The {}'s slots reach its axis at the toe, so it cannot be made solid.",
                                    "Try a narrower face or more teeth."};

/// The thinnest wall or step that a body may have, in millimetres.
constexpr double kLeastWall = 0.05;

double whole_depth(const ToothFace& face, double u) { return face.tip_height(u) - face.root_height(u); }
Section root_corner(const ToothFace& face, double u) { return face.at_height(u, face.root_height(u)); }

/// The front face is flat, unless the root cone is hollow and the mate would strike a flat one.
double front_face_z(const CutMember& member, Section toe, double radius) {
  return toe.z + (toe.r - radius) * std::max(0.0, -1 / tan(member.blank.root_angle));
}

[[noreturn]] void refuse_body(const CutMember& member, const char* size, Length given,
                              const Message<Key, Length, Length>& message, double limit) {
  const std::string key = std::string(name_of(member.member)) + "." + size;
  throw InputError(message(key, given, mm(limit)), key);
}

}  // namespace

Body complete_body(const CutMember& member, Body given) {
  const Section heel = root_corner(member.face, 1);
  const Section toe = root_corner(member.face, -1);
  const auto whole = [](double size) { return mm(size < 4 ? size : std::round(size)); };
  const bool has_journal = given.journal_diameter || given.journal_length;
  if (member.member == Member::gear && !given.bore_diameter && !has_journal)
    given.bore_diameter = whole(1.5 * toe.r);
  const double bore = in_mm(given.bore_diameter.value_or(mm(0)));
  if (has_journal || bore == 0) {
    if (!given.journal_diameter) given.journal_diameter = whole(std::max(1.3 * heel.r, bore / 2 + heel.r));
    if (!given.journal_length) given.journal_length = given.journal_diameter;
  }
  if (!given.mounting_distance) {
    const double backing = (member.member == Member::gear ? 1.25 : 0.75) * whole_depth(member.face, 1);
    given.mounting_distance = mm(std::ceil(std::max(heel.z, front_face_z(member, toe, bore / 2)) + backing));
  }
  return given;
}

double rim_height(const CutMember& member, const Body& body, double u, double root) {
  const double lowest = std::min(root, member.face.root_height(u));
  const Section corner = member.face.at_height(u, lowest);
  const double room = u > 0
                          ? (in_mm(body.mounting_distance.value()) - corner.z) / sin(member.blank.pitch_angle)
                          : (corner.r - in_mm(body.bore_diameter.value_or(mm(0))) / 2) /
                                std::max(cos(member.blank.pitch_angle), 1e-6);
  return lowest - std::max(kLeastWall, std::min(0.1 * whole_depth(member.face, u), room / 2));
}

std::vector<Section> body_outline(const CutMember& member, const Body& body, Section heel, Section toe) {
  const double back = in_mm(body.mounting_distance.value());
  const double bore = in_mm(body.bore_diameter.value_or(mm(0))) / 2;
  const double inner_root = std::min(toe.r, heel.r) - kLeastWall;
  if (inner_root <= 0) throw InputError(kSlotsReachAxis(name_of(member.member)), "design.gear_face_width");
  if (bore < 0 || bore > inner_root)
    refuse_body(member, "bore_diameter", mm(2 * bore), kBodySizeTooLarge, 2 * inner_root);
  const double front = front_face_z(member, toe, bore);
  const double least_back = std::max(heel.z, front) + kLeastWall;
  if (back < least_back)
    refuse_body(member, "mounting_distance", mm(back), kBodySizeTooSmall, least_back + kLeastWall);

  std::vector<Section> outline{heel, {back, heel.r}};
  double end = back;
  if (body.journal_diameter) {
    const double journal = in_mm(*body.journal_diameter) / 2;
    const Length length = body.journal_length.value();
    if (journal < bore + kLeastWall)
      refuse_body(member, "journal_diameter", mm(2 * journal), kBodySizeTooSmall, 2 * (bore + kLeastWall));
    if (in_mm(length) < kLeastWall)
      refuse_body(member, "journal_length", length, kBodySizeTooSmall, kLeastWall);
    end += in_mm(length);
    if (std::abs(journal - heel.r) > 1e-3) outline.push_back({back, journal});
    outline.push_back({end, journal});
  }
  outline.insert(outline.end(), {{end, bore}, {front, bore}, toe});
  return outline;
}

}  // namespace cradle
