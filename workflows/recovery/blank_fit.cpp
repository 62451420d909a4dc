#include "workflows/recovery/blank_fit.h"

#include <algorithm>
#include <numeric>

#include "core/error.h"
#include "core/fitting/least_squares.h"

namespace cradle {
namespace {

const Message<> kPitchConeMissesTeeth{"pitch-cone-misses-teeth",
                                      "The pitch cone would not pass through the teeth."};
const Message<Count, Count, Length, Angle> kNoSetHasSuchTeeth{
    "no-set-has-such-teeth",
    "No set of {} x {} teeth, with {} of offset and a shaft angle of {}, has such teeth.",
    "Check those values."};

/// The unknowns of the fit. The depths are the design's factors, and not lengths.
enum BlankValue : std::size_t {
  kDiameter,
  kFaceWidth,
  kSpiral,
  kWorkingDepth,
  kAddendumShare,
  kClearanceShare,
  kAddendumAngle,
  kDedendumAngle,
  kPinionShift,
  kGearShift,
  kBlankValues
};
using BlankValues = std::array<double, kBlankValues>;

constexpr double kUsualClearance = 0.125;

constexpr BlankValue shift_of(Member member) { return member == Member::pinion ? kPinionShift : kGearShift; }

Section moved_by(Section section, double shift) { return {section.z + shift, section.r}; }

class BlankFit {
 public:
  explicit BlankFit(const BlankFitRequest& request)
      : request_(request),
        lead_(request.parts.gear ? Member::gear : Member::pinion),
        shape_(request.parts[lead_].value().shape) {
    const Housing& housing = request.housing;
    design_ = {.pinion_teeth = housing.teeth.pinion,
               .gear_teeth = housing.teeth.gear,
               .pinion_hand = lead_ == Member::pinion ? shape_.hand : opposite(shape_.hand),
               .offset = housing.offset,
               .shaft_angle = housing.shaft_angle};
    start();
  }

  FittedBlank fitted() {
    std::vector<BlankValue> free{kDiameter,      kFaceWidth,      kSpiral,        kWorkingDepth,
                                 kAddendumShare, kClearanceShare, kAddendumAngle, kDedendumAngle};
    for (const Member member : kMembers) {
      if (request_.parts[member] && !request_.parts[member]->shift) free.push_back(shift_of(member));
    }
    for (int pass = 0; pass < 2; ++pass) {
      fit(free);
      follow_flanks(slot_at(blank_of(values_), values_));
    }
    fit(free);

    const ToothOutline& outline = shape_.outline;
    FittedBlank found{.pitch_diameter = values_[kDiameter],
                      .face_width = values_[kFaceWidth],
                      .spiral = values_[kSpiral],
                      .size_uncertainty = 0.04 + 0.008 * outline.depth(0) +
                                          2 * std::hypot(outline.toe.scatter, outline.heel.scatter),
                      .spiral_uncertainty = 2 * kMinute};
    if (request_.rounded_in) {
      round_sizes(found, *request_.rounded_in);
      free.erase(free.begin(), free.begin() + 3);
      fit(free);
    }
    found.blank = with_flanks(blank_of(values_));
    for (const Member member : kMembers) {
      found.shifts[member] = values_[shift_of(member)];
      std::vector<double> residuals;
      if (request_.parts[member])
        append_outline_residuals(found.blank, member, found.shifts[member], residuals);
      for (const double residual : residuals)
        found.cone_residual[member] = std::max(found.cone_residual[member], std::abs(residual));
    }
    return found;
  }

 private:
  /// Takes the starting values from a line partway up the teeth, as if it were the pitch cone.
  void start() {
    const ToothOutline& outline = shape_.outline;
    const double up = lead_ == Member::gear ? 0.75 : 0.35;
    const Section middle = outline.at(0, up);
    const SlotOnCone slot = slot_on_cone(shape_, middle, outline.view.along);
    const double ratio = static_cast<double>(design_.gear_teeth) / design_.pinion_teeth;
    const double shaft = in_radians(design_.shaft_angle);
    const double cone = std::atan2(ratio * sin(shaft), 1 + ratio * cos(shaft));
    double radius = middle.r;
    double lead = 0;
    for (int pass = 0; pass < 20; ++pass) {
      lead = std::asin(std::min(0.6, in_mm(design_.offset) * sin(shaft) /
                                         (radius * (cos(shaft - cone) + 1.2 * cos(cone) / ratio))));
      if (lead_ == Member::pinion)
        radius = std::lerp(radius, middle.r * ratio * cos(slot.spiral) / cos(slot.spiral - lead), 0.5);
    }
    const double spiral = slot.spiral + (lead_ == Member::gear ? lead : 0);
    const double width = outline.length() * (lead_ == Member::gear ? 1 : cos(lead));
    module_ = 2 * radius * cos(spiral - lead) / design_.gear_teeth;
    values_ = {2 * radius + width * sin(cone),
               width,
               std::max(spiral, lead + 1e-3),
               std::clamp(outline.depth(0) / (1 + kUsualClearance) / module_, 1.1, 2.9),
               0.2,
               kUsualClearance,
               0.3 * kDegree,
               kDegree};
    follow_flanks(slot);

    Design usual = design_of(values_);
    usual.depth.addendum_factor.reset();
    const Blank blank = solve_blank(usual);
    values_[kAddendumShare] = usual_addendum_ = in_mm(blank.gear.mean_addendum) / in_mm(blank.working_depth);
    for (const Member member : kMembers) {
      const std::optional<PlacedShape>& part = request_.parts[member];
      if (part)
        values_[shift_of(member)] =
            part->shift.value_or(ToothFace(blank, member).at({0, 0}).z - part->shape.outline.at(0, 0.55).z);
    }
  }

  void follow_flanks(const SlotOnCone& slot) {
    const double diameter = values_[kDiameter];
    // A hypoid has pitch cones only for cutters of about its own size, and its pinion's teeth, wound round a
    // slender cone, read far straighter than they were cut.
    const bool is_hypoid = design_.offset > 0.02 * mm(diameter);
    const double least = (is_hypoid ? 0.45 : 0.3) * diameter;
    const double most = (is_hypoid && lead_ == Member::pinion ? 1.1 : 5.9) * diameter;
    if (std::isfinite(slot.curvature))
      design_.cutter_diameter = std::clamp(
          request_.cutter_diameter.value_or(mm(std::clamp(2 / std::max(slot.curvature, 1e-9), least, most))),
          mm(0.26 * diameter), mm(5.9 * diameter));
    const double mean = (slot.pressure.concave + slot.pressure.convex) / 2;
    if (!std::isfinite(mean)) return;
    design_.pressure_angle = radians(std::clamp(mean, 10 * kDegree, 32 * kDegree));
    // The pinion's concave flank drives the gear's convex one.
    const double lean =
        (lead_ == Member::pinion ? 0.5 : -0.5) * (slot.pressure.concave - slot.pressure.convex);
    const double room = std::min(in_radians(design_.pressure_angle) - 6.01 * kDegree,
                                 39.99 * kDegree - in_radians(design_.pressure_angle));
    design_.drive_pressure_angle = design_.pressure_angle + radians(std::clamp(lean, -room, room));
    design_.coast_pressure_angle = 2.0 * design_.pressure_angle - *design_.drive_pressure_angle;
  }

  [[nodiscard]] Design design_of(const BlankValues& values) const {
    Design design = design_;
    design.gear_pitch_diameter = mm(values[kDiameter]);
    design.gear_face_width = mm(values[kFaceWidth]);
    design.pinion_spiral_angle = radians(std::max(values[kSpiral], 0.0));
    design.gear_point_width = mm(0.05 * module_);
    design.depth = {.working_depth_factor = values[kWorkingDepth],
                    .addendum_factor = std::clamp(values[kAddendumShare], 0.0, 0.7),
                    .clearance_factor = values[kClearanceShare],
                    .gear_addendum_angle = radians(values[kAddendumAngle]),
                    .gear_dedendum_angle = radians(values[kDedendumAngle])};
    return design;
  }
  [[nodiscard]] Blank blank_of(const BlankValues& values) const { return solve_blank(design_of(values)); }

  [[nodiscard]] SlotOnCone slot_at(const Blank& blank, const BlankValues& values) const {
    const ToothFace face(blank, lead_);
    const auto slot = [&](double height) {
      return slot_on_cone(shape_,
                          moved_by(face.at_height(face.pitch_point_u(), height), -values[shift_of(lead_)]),
                          face.along_pitch_cone());
    };
    // A pinion's pitch cone may run so low that undercut has taken some of the flank there.
    const SlotOnCone on_cone = slot(0);
    const double lowest = face.height_of(FacePlace{0, -0.4});
    if (lowest <= 0) return on_cone;
    SlotOnCone higher = slot(lowest);
    const double share = face.pitch_point().r / face.at_height(face.pitch_point_u(), lowest).r;
    higher.spiral = std::isfinite(on_cone.spiral) ? on_cone.spiral : std::atan(share * tan(higher.spiral));
    higher.thickness = on_cone.thickness;
    for (const Side side : kSides) {
      if (std::isfinite(on_cone.pressure[side])) higher.pressure[side] = on_cone.pressure[side];
    }
    return higher;
  }

  /// Makes the gear's slot as wide as the part shows, so long as that leaves the cutter a point width.
  [[nodiscard]] Blank with_flanks(const Blank& blank) const {
    const double thickness = slot_at(blank, values_).thickness;
    const double wider = lead_ == Member::gear ? in_mm(blank.gear.thickness) - thickness
                                               : thickness - in_mm(blank.pinion.thickness);
    Design design = blank.design;
    if (std::isfinite(wider))
      design.gear_point_width =
          mm(std::clamp(in_mm(blank.gear_point_width) + wider, 0.1 * module_, 1.5 * module_));
    design.gear_cut = gear_cut_for(blank.gear.pitch_angle);
    return solve_blank(design);
  }

  void append_outline_residuals(const Blank& blank, Member member, double shift,
                                std::vector<double>& residuals) const {
    const ToothShape& shape = request_.parts[member]->shape;
    const ToothOutline& outline = shape.outline;
    const ToothFace face(blank, member);
    const bool both = request_.parts.gear && request_.parts.pinion;
    const auto at = [&](double along, double up) { return moved_by(outline.at(along, up), shift); };
    const auto above_root = [&](std::size_t place) {
      const BySide<double>& rises = shape.root_rises[place];
      return face.above_root(at(kRootPlaces[place], 0)) + (rises.concave + rises.convex) / 2;
    };
    // A flat cutter leaves a gear's root high at both ends. Its cone touches the middle, unless the ends
    // would then rise by half the clearance. A pinion's cone runs through the midst of its root.
    const double sag = (above_root(0) + above_root(2)) / 2 - above_root(1);
    const double stands =
        member == Member::gear ? sag - std::max(0.0, sag / 0.64 - 0.4 * in_mm(blank.clearance)) : sag / 2;
    for (const double end : {-1.0, 1.0}) {
      const Section tip = at(0.8 * end, 1);
      residuals.push_back(face.height_of(tip) - face.tip_height(face.u_of(tip)));
      residuals.push_back((both && member == Member::gear ? 0.5 : 1) *
                          (above_root(end < 0 ? 0 : 2) - stands));
      // A pinion's face is turned to any length that covers the gear's.
      residuals.push_back((both && member == Member::pinion ? 0.03 : 1) * face.half_width() *
                          (face.u_of(at(end, ToothOutline::kEndsUp)) - end));
    }
  }

  void append_residuals(const BlankValues& values, std::vector<double>& residuals) const {
    const Blank blank = blank_of(values);
    for (const Member member : kMembers) {
      if (request_.parts[member])
        append_outline_residuals(blank, member, values[shift_of(member)], residuals);
    }
    residuals.push_back(50 * (in_radians(blank[lead_].spiral_angle) + std::min(values[kSpiral], 0.0) -
                              slot_at(blank, values).spiral));
    const ToothOutline& outline = shape_.outline;
    const ToothFace face(blank, lead_);
    const double sag = face.above_root(outline.at(-1, 0)) / 2 + face.above_root(outline.at(1, 0)) / 2 -
                       face.above_root(outline.at(0, 0));
    // The root's rise and fall must both lie within half the clearance.
    const double clearance =
        std::max(kUsualClearance, lead_ == Member::gear ? 1.25 * sag / in_mm(blank.working_depth) : 0);
    // The last two residuals regularise the fit toward the customary clearance and addendum. Their weights
    // are small where the parts show those values, and large where the values would otherwise drift.
    const bool both = request_.parts.gear && request_.parts.pinion;
    const bool is_placed = request_.parts[lead_]->shift.has_value();
    const double shown = is_placed ? 0.2 : 1;
    residuals.push_back(request_.clearance ? 10 * in_mm(blank.clearance - *request_.clearance)
                                           : (both ? shown : 20) * (values[kClearanceShare] - clearance));
    residuals.push_back((both || is_placed ? 0.02 : 20) * (values[kAddendumShare] - usual_addendum_));
  }

  void fit(const std::vector<BlankValue>& free) {
    const auto with = [&](const std::vector<double>& trial) {
      BlankValues values = values_;
      for (std::size_t i = 0; i < free.size(); ++i) values[free[i]] = trial[i];
      return values;
    };
    std::vector<double> start;
    FitOptions options{.most_steps = 25, .least_gain = 1e-3, .difference = 1e-4};
    for (const BlankValue value : free) {
      start.push_back(values_[value]);
      options.scales.push_back(value <= kFaceWidth || value >= kPinionShift ? 1 : 0.05);
    }
    static_cast<void>(blank_of(values_));  // throws if even the starting blank cannot exist
    const auto found = fit_least_squares(
        [&](const std::vector<double>& trial, std::vector<double>& residuals) {
          try {
            append_residuals(with(trial), residuals);
            return true;
          } catch (const InputError&) {
            return false;
          }
        },
        start, options);
    if (!found) throw InputError(kPitchConeMissesTeeth());
    values_ = with(found->values);
  }

  void round_sizes(const FittedBlank& found, Units units) {
    const std::vector<double> steps = units == Units::mm
                                          ? std::vector{1.0, 0.5, 0.1}
                                          : std::vector{kInch / 8, kInch / 16, kInch / 100, kInch / 200};
    // The crowning is centred on the job's face. On short, coarse teeth, a shift of that shows in the
    // ease-off.
    const double room = std::min(found.size_uncertainty, 0.03 * values_[kFaceWidth] / module_);
    values_[kDiameter] = likely_value(values_[kDiameter], 2 * room, steps);
    values_[kFaceWidth] = likely_value(values_[kFaceWidth], room, steps);

    const double spiral = std::max(0.0, values_[kSpiral]);
    values_[kSpiral] = likely_value(spiral, 2 * found.spiral_uncertainty, {kDegree, 30 * kMinute, kMinute});
  }

  const BlankFitRequest& request_;
  /// The member whose flanks are read. It is the gear if that was scanned, since its flanks carry no
  /// ease-off.
  Member lead_;
  const ToothShape& shape_;
  Design design_;
  BlankValues values_{};
  double module_ = 0;
  double usual_addendum_ = 0;
};

}  // namespace

double likely_value(double value, double uncertainty, const std::vector<double>& steps) {
  const auto step = std::ranges::find_if(
      steps, [&](double one) { return std::abs(nearest_multiple(value, one) - value) <= uncertainty; });
  return nearest_multiple(value, step == steps.end() ? steps.back() : *step);
}

FittedBlank fit_blank(const BlankFitRequest& request) {
  try {
    return BlankFit(request).fitted();
  } catch (const InputError&) {
    // The error names a value of a trial blank, which the user never gave.
    const Housing& housing = request.housing;
    throw InputError(
        kNoSetHasSuchTeeth(housing.teeth.pinion, housing.teeth.gear, housing.offset, housing.shaft_angle));
  }
}

}  // namespace cradle
