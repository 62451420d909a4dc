#include "summaries/sheets/tooth_sections.h"

#include <fmt/core.h>

#include "core/error.h"
#include "core/printing.h"
#include "flanks/surface/tooth_profile.h"
#include "summaries/render/render.h"

namespace cradle {
namespace {

const Message<FineLength, FineLength> kSectionSpacingTooFine{
    "section-spacing-too-fine", "A spacing of {} is finer than a loft can use.", "Use {1} or more."};

/// The head of a DXF file of release 12, in millimetres ($INSUNITS 4) and metric ($MEASUREMENT 1).
constexpr const char* kDxfStart =
    "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1009\n9\n$INSUNITS\n70\n4\n9\n$MEASUREMENT\n70\n1\n0\nENDSEC\n"
    "0\nSECTION\n2\nENTITIES\n";

/// A 3D polyline of DXF release 12, on a layer of its own.
std::string dxf_polyline(const std::vector<ProfilePoint>& profile, int section) {
  const std::string layer = fmt::format("8\nSECTION_{}\n", section);
  std::string text = "0\nPOLYLINE\n" + layer + "66\n1\n10\n0\n20\n0\n30\n0\n70\n8\n";
  for (const ProfilePoint& point : profile) {
    const Vec3 at = point.position();
    text += fmt::format("0\nVERTEX\n{}10\n{:.6f}\n20\n{:.6f}\n30\n{:.6f}\n70\n32\n", layer, at.x(), at.y(),
                        at.z());
  }
  return text + "0\nSEQEND\n" + layer;
}

std::string section_records(const std::vector<ProfilePoint>& profile, int section) {
  std::string text;
  int number = 0;
  for (const ProfilePoint& point : profile) {
    const Vec3 at = point.position();
    text += csv_line({std::to_string(section), std::to_string(++number), std::string(name_of(point.surface)),
                      print_number(at.x(), 6), print_number(at.y(), 6), print_number(at.z(), 6)});
  }
  return text;
}

}  // namespace

std::string tooth_sections(const CutMember& member, Length normal_module, int count, Length spacing,
                           SectionFormat format) {
  if (spacing == mm(0)) spacing = 0.1 * normal_module;
  if (!(spacing >= 0.001 * normal_module)) {
    // The margin keeps the advice above the limit once it has been rounded for printing.
    constexpr double kRoundingMargin = 0.15 * kMicron;
    throw InputError(kSectionSpacingTooFine(spacing, mm(0.001 * in_mm(normal_module) + kRoundingMargin)));
  }
  const ProfileSteps steps = profile_steps(member, spacing);
  const bool dxf = format == SectionFormat::dxf;
  std::string text = dxf ? kDxfStart : csv_line({"section", "point", "surface", "x", "y", "z"});
  for (int section = 1; section <= count; ++section) {
    std::vector<ProfilePoint> profile = tooth_profile(member, 2.0 * (section - 1) / (count - 1) - 1, steps);
    // Ending on the next pitch's first point lets the lofted surface be repeated round the axis with no gap.
    profile.push_back(profile.front());
    profile.back().angle += member.pitch();
    text += dxf ? dxf_polyline(profile, section) : section_records(profile, section);
  }
  return dxf ? text + "0\nENDSEC\n0\nEOF\n" : text;
}

}  // namespace cradle
