#include "workflows/recovery/part_copy.h"

#include <algorithm>
#include <filesystem>

#include "core/error.h"
#include "core/fitting/least_squares.h"
#include "core/text.h"
#include "core/words.h"

namespace cradle {
namespace {

const Message<Count, Text, Count, Text> kOldTeethBroken{
    "old-teeth-broken", "{} of the {}'s {} teeth {} broken or damaged, and left out."};
const Message<Count, Text, Count, Text> kOldTeethNotScanned{"old-teeth-not-scanned",
                                                            "{} of the {}'s {} teeth {} not in the scan."};
const Message<Text, Text, FineLength, double> kOldFlankWorn{
    "old-flank-worn",
    "The {}'s {} flank is worn or relieved, up to {} deep. {:.0f} % of it is left out, and the shape of the "
    "rest is carried across. A mate will bear on the rim of that hollow."};
const Message<double, Text, Text> kOldFlankPitted{
    "old-flank-pitted",
    "{:.0f} % of the points on the {}'s {} flank lie in pits or chips, and are left out."};
const Message<Text, Length> kOldPartFarFromSettings{
    "old-part-far-from-settings",
    "the {} is up to {} from anything that these settings cut, and no mate can be fitted to it. It may be "
    "face hobbed, or another job's."};

FlankErrors flank_left(const MeanFlank& mean, const CutMember& cut, Side side) {
  const std::vector<double> excess = excess_over(cut.flanks[side], mean).excess;
  FlankErrors left{.map = std::vector<std::optional<Length>>(excess.size()),
                   .scatter = mm(mean.scatter),
                   .points = mean.points};
  std::vector<std::vector<double>> nodes(kNodes);
  for (int patch = 0; patch < std::ssize(excess); ++patch) {
    if (std::isnan(excess[patch])) continue;
    left.map[patch] = mm(excess[patch]);
    if (mean.patches[patch].state == FlankPatch::State::kept)
      nodes[node_of_patch(patch % kPatchColumns, patch / kPatchColumns)].push_back(excess[patch]);
  }
  for (const FacePlace& place : GridSize().places()) {
    const std::vector<double>& node = nodes[left.grid.size()];
    left.grid.push_back(
        {place, cut.face.at(place), node.size() >= 2 ? std::optional(mm(mean_of(node))) : std::nullopt});
  }
  return left;
}

}  // namespace

Length PartCopy::rms() const {
  Length most;
  for (const Side side : kSides)
    most = std::max(most, is_copied[side] ? deviations_of(left[side].grid).rms() : mm(0));
  return most;
}

Length PartCopy::worst() const {
  const auto of = [&](Side side) { return is_copied[side] ? deviations_of(left[side].grid).worst() : mm(0); };
  return std::max(of(Side::concave), of(Side::convex),
                  [](Length one, Length other) { return std::abs(in_mm(one)) < std::abs(in_mm(other)); });
}

double PartCopy::lengthwise_share() const {
  double all = 1e-18;
  double lengthwise = 0;
  for (const Side side : kSides) {
    for (int column = 0; column < kNodeColumns; ++column) {
      std::vector<double> nodes;
      for (int node = column; node < kNodes; node += kNodeColumns) {
        if (const auto deviation = left[side].grid[node].deviation) nodes.push_back(in_mm(*deviation));
      }
      all += square(root_mean_square(nodes));
      lengthwise += square(mean_of(nodes));
    }
  }
  return lengthwise / all;
}

std::string scan_label(const std::string& path) {
  const std::string name = one_line(std::filesystem::path(path).filename().string(), "scan", 10000);
  return name.empty() || character_count(name) > kMostLabelCharacters ? "a scan" : name;
}

PartCopy left_by(const OldFlanks& part, const Blank& blank, const CutMember& cut, Length tolerance) {
  const CutMember real = part.as_it_is(blank, cut.cuts());
  const auto angles_of = [&](Side side) {
    return flank_angles(real.flanks[side].real(real.flanks[side].at(cut.face.pitch_point()).value()),
                        cut.face, cut.blank.hand);
  };
  return {.part = part,
          .left = {flank_left(part.mean.concave, cut, Side::concave),
                   flank_left(part.mean.convex, cut, Side::convex)},
          .angles = {angles_of(Side::concave), angles_of(Side::convex)},
          .real_thickness = real.real_thickness(),
          .thickness = real.real_thickness() - cut.thickness(),
          .tolerance = tolerance};
}

Diagnostics left_out_of(const OldFlanks& part, Units units) {
  Diagnostics sentences;
  const std::string_view name = name_of(part.member);
  const std::vector<ToothState>& teeth = part.mean.teeth;
  if (const auto broken = std::ranges::count(teeth, ToothState::broken); broken > 0) {
    sentences.push_back(kOldTeethBroken(broken, name, std::ssize(teeth), broken == 1 ? "is" : "are"));
  }
  if (const auto unseen = std::ranges::count(teeth, ToothState::unseen);
      unseen > 0 && std::ranges::count(teeth, ToothState::sound) > 2)
    sentences.push_back(kOldTeethNotScanned(unseen, name, std::ssize(teeth), unseen == 1 ? "is" : "are"));
  for (const Side side : kSides) {
    const MeanFlank& flank = part.mean[side];
    if (flank.wear > 0) {
      sentences.push_back(
          kOldFlankWorn(name, name_of(side), mm(flank.wear), 100 * flank.share(FlankPatch::State::worn)));
    }
    if (flank.pitted_share() > 0.02) {
      sentences.push_back(kOldFlankPitted(100 * flank.pitted_share(), name, name_of(side)));
    }
  }
  return in_units(sentences, units);
}

MeasuredFlanks kept_flanks(const OldFlanks& part, const Blank& blank, const CutMember& cut,
                           std::optional<Side> unworn) {
  MeasuredFlanks measured = measured_from(cut, part.as_it_is(blank, cut.cuts()));
  measured.source = scan_label(part.name);
  if (unworn) measured.form[opposite(*unworn)].reset();
  double furthest = std::abs(in_mm(measured.thickness));
  for (const Side side : kSides) furthest = std::max(furthest, std::abs(in_mm(measured.grid(side).worst())));
  if (furthest >= 1)
    throw InputError(kOldPartFarFromSettings(name_of(part.member), mm(furthest)).at(part.name));
  return measured;
}

}  // namespace cradle
