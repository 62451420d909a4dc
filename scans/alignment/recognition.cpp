#include "scans/alignment/recognition.h"

#include "core/error.h"
#include "scans/alignment/tooth_count.h"
#include "scans/robust.h"

namespace cradle {
namespace {

const Message<Text, Text> kScanInOtherUnits{"scan-in-other-units",
                                            "by the part's size, the scan's unit is {}, not {}.",
                                            "Give the scan's units as {0}."};
const Message<Text, Count, Text, Count> kScanOfOtherMember{
    "scan-of-other-member",
    "this is the wrong member: the scan shows the {}, with {} teeth, not the {}, with {}.",
    "Inspect it as the {0}."};
const Message<Text, Count, Text, Count> kScanAlsoOfOtherMember{
    "scan-also-of-other-member",
    "It is also the wrong member: the scan shows the {}, with {} teeth, not the {}, with {}.",
    "Inspect it as the {0}."};
constexpr const char* kCheckTheHand = "Check `pinion_hand`, and that the scan was not mirrored.";
const Message<Text, Text, Text> kScanOfOtherHand{
    "scan-of-other-hand", "this is the wrong hand: the scan shows a {}-hand {}, and the job's is {}-hand.",
    kCheckTheHand};
const Message<Text, Text, Text> kScanAlsoOfOtherHand{
    "scan-also-of-other-hand",
    "It is also the wrong hand: the scan shows a {}-hand {}, and the job's is {}-hand.", kCheckTheHand};

constexpr const char* kScanSizeCause = "the scan is about {} across, and the job's {} is {}.";
const Message<Length, Text, Length> kScanOfWrongSize{"scan-of-wrong-size", kScanSizeCause,
                                                     "Check the job, and the scan's units."};
const Message<Length, Text, Length, Diagnostic> kScanSizeSuitsOtherUnits{
    "scan-size-suits-other-units", kScanSizeCause, "If it is the right part, give the scan's units as {3}."};

constexpr const char* kToothCountCause =
    "the tooth count is wrong: the scan shows {} teeth, and the job's {} has {}.";
const Message<Count, Text, Count> kScanToothCountWrong{"scan-tooth-count-wrong", kToothCountCause,
                                                       "Check the job and the part."};
const Message<Count, Text, Count, Text> kScanHasMatesToothCount{
    "scan-has-mates-tooth-count", kToothCountCause, "If it is the {3}, inspect it as the {3}."};

const Message<Count, Text> kFewPointsOffFlanks{
    "few-points-off-flanks",
    "the scan has {} points, too few to show a gear's teeth, and they do not lie on both flanks of the job's "
    "{} as probed points would.",
    "Probed points must be in the part's frame, as the job's nominal points are. Check the member, the "
    "scan's units and the columns, and that the probe's radius was taken off."};

constexpr const char* kTeethNotFoundCause =
    "the teeth of the job's {} ({} teeth, {}-hand, {} across) were not found in the scan.";
const Message<Text, Count, Text, Length> kTeethNotFoundInScan{
    "teeth-not-found-in-scan", kTeethNotFoundCause,
    "Check that it is this job's part, of this member, hand and tooth count, and that both flanks of a tooth "
    "or a slot are in it."};
const Message<Text, Count, Text, Length> kScanTooSparseForTeeth{
    "scan-too-sparse-for-teeth", kTeethNotFoundCause,
    "It has too few points on a tooth: export it with less thinning, and check the scan's units."};

constexpr std::size_t kDenseSample = 1'000'000;

/// Estimates the scan's greatest width, without its strays.
double width_of_sample(const std::vector<Vec3>& sample) {
  const std::vector<Vec3> few(sample.begin(), sample.begin() + kFewestScanPoints);
  std::vector<double> distances;
  for (std::size_t i = 1; i < few.size(); ++i) distances.push_back((few[i] - few[i - 1]).norm());
  return quantile_of(distances, 0.93);
}

/// Whether a scan of this width could show the member. It may be anything from a few teeth to the whole part
/// on a large fixture.
bool could_be_of_size(double width, const CutMember& member) {
  const double share = width / in_mm(member.blank.outside_diameter);
  return share > 0.12 && share < 12;
}

/// What else the scan may be.
struct Suspect {
  Member member;
  bool mirrored;
  ScanUnits units;
};

FitQuality try_suspect(const Suspect& suspect, const GearSet& set, std::vector<Vec3> sample, double scale) {
  for (Vec3& point : sample)
    point = point.cwiseProduct(Vec3(suspect.mirrored ? -scale : scale, scale, scale));
  return find_teeth(FlankMap(set[suspect.member]), sample).quality;
}

[[noreturn]] void refuse_as_suspect(const Scan& scan, const Suspect& suspect, const GearSet& set,
                                    Member member, ScanUnits units) {
  const MemberBlank& asked = set.blank[member];
  const MemberBlank& shown = set.blank[suspect.member];
  Diagnostic refusal;
  if (suspect.units != units) refusal = kScanInOtherUnits(name_of(suspect.units), name_of(units));
  if (suspect.member != member) {
    const auto& message = refusal ? kScanAlsoOfOtherMember : kScanOfOtherMember;
    refusal = refusal.then(message(name_of(suspect.member), shown.teeth, name_of(member), asked.teeth));
  }
  if (suspect.mirrored) {
    const auto& message = refusal ? kScanAlsoOfOtherHand : kScanOfOtherHand;
    refusal =
        refusal.then(message(name_of(opposite(shown.hand)), name_of(suspect.member), name_of(shown.hand)));
  }
  throw InputError(refusal.at(scan.name));
}

/// Throws if the scan is better explained as something else.
void try_suspects(const Scan& scan, const std::vector<Vec3>& sample, const GearSet& set, Member member,
                  ScanUnits units, const FitQuality& own) {
  const double width = width_of_sample(sample);
  std::vector<Suspect> suspects;
  for (const ScanUnits other_units : kScanUnits) {
    for (const Member other : {member, mate_of(member)}) {
      if (!could_be_of_size(width * millimetres_in(other_units) / millimetres_in(units), set[other]))
        continue;
      const bool same = other == member && other_units == units;
      if (own.plausible() && other_units != units) continue;
      if (!same) suspects.push_back({other, false, other_units});
      suspects.push_back({other, true, other_units});
    }
  }
  std::vector<FitQuality> qualities(suspects.size());
  in_parallel(suspects.size(), [&](std::size_t i) {
    qualities[i] =
        try_suspect(suspects[i], set, sample, millimetres_in(suspects[i].units) / millimetres_in(units));
  });
  const Suspect* likeliest = nullptr;
  double least = own.plausible() ? 0.7 * own.misfit : 0.04;
  for (std::size_t i = 0; i < suspects.size(); ++i) {
    if (!qualities[i].plausible() || qualities[i].misfit >= least) continue;
    least = qualities[i].misfit;
    likeliest = &suspects[i];
  }
  if (likeliest != nullptr) refuse_as_suspect(scan, *likeliest, set, member, units);
}

void check_scan_size(const Scan& scan, double width, const CutMember& member, const AlignOptions& options) {
  if (could_be_of_size(width, member)) return;
  std::vector<Argument> likely;
  for (const ScanUnits other : kScanUnits) {
    if (could_be_of_size(width * millimetres_in(other) / millimetres_in(options.units), member))
      likely.emplace_back(name_of(other));
  }
  const std::string_view name = name_of(member.member);
  const Length diameter = member.blank.outside_diameter;
  const Diagnostic refusal =
      likely.empty() ? kScanOfWrongSize(mm(width), name, diameter)
                     : kScanSizeSuitsOtherUnits(mm(width), name, diameter, listed(likely, " or "));
  throw InputError(refusal.at(scan.name).in(options.job_units));
}

}  // namespace

bool lie_on_nodes(const FlankMap& map, std::span<const Vec3> sample) {
  const std::span few = sample.first(std::min<std::size_t>(sample.size(), 500));
  const auto on_node = [&](const Vec3& point) {
    const ToothPlace place = map.place_of(point);
    return FlankMap::within_edges(place) && std::abs(std::remainder(place.u, 0.2)) < 0.04 &&
           std::abs(std::remainder(place.v, 0.4)) < 0.08;
  };
  return 10 * std::ranges::count_if(few, on_node) > 7 * std::ssize(few);
}

void check_tooth_count(const Scan& scan, std::optional<int> teeth, const GearSet& set, Member member) {
  if (!teeth || *teeth == set.blank[member].teeth) return;
  const Member mate = mate_of(member);
  const int wanted = set.blank[member].teeth;
  const Diagnostic refusal = *teeth == set.blank[mate].teeth
                                 ? kScanHasMatesToothCount(*teeth, name_of(member), wanted, name_of(mate))
                                 : kScanToothCountWrong(*teeth, name_of(member), wanted);
  throw InputError(refusal.at(scan.name));
}

FoundTeeth recognise_member(const Scan& scan, const std::vector<Vec3>& sample, const GearSet& set,
                            const FlankMap& map, const AlignOptions& options) {
  const ScanUnits units = options.units;
  const CutMember& member = map.member();
  if (sample.size() < kFewestScanPoints)
    throw InputError(kFewPointsOffFlanks(std::ssize(sample), name_of(member.member)).at(scan.name));
  const double width = width_of_sample(sample);
  FoundTeeth found;
  if (width > map.module()) found = find_teeth(map, sample);
  if (!found.quality.plausible() && found.too_sparse && scan.points.size() > 2 * sample.size() &&
      could_be_of_size(width, member)) {
    found = find_teeth(map, shuffled_sample(scan, units, kDenseSample));
  }
  if (found.quality.certain()) return found;

  try_suspects(scan, sample, set, member.member, units, found.quality);
  // The count may take each flank of fine teeth for a tooth. Twice the teeth would not lie on these flanks.
  const std::optional<int> counted = is_one_slot(found.quality) ? std::nullopt : count_teeth(sample);
  const bool counted_flanks =
      found.quality.plausible() && found.quality.teeth == map.teeth() && counted == 2 * map.teeth();
  if (!counted_flanks) check_tooth_count(scan, counted, set, member.member);
  if (found.quality.plausible()) return found;
  check_scan_size(scan, width, member, options);
  const auto& message = found.too_sparse ? kScanTooSparseForTeeth : kTeethNotFoundInScan;
  const Diagnostic refusal = message(name_of(member.member), member.blank.teeth, name_of(member.blank.hand),
                                     member.blank.outside_diameter);
  throw InputError(refusal.at(scan.name).in(options.job_units));
}

}  // namespace cradle
