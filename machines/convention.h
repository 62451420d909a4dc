#pragma once

#include <string>
#include <vector>

#include "machines/machine.h"

namespace cradle {

/// One way in which a machine's sheets might be meant otherwise than Cradle reads them.
struct Convention {
  /// A `scale` is a dial's zero and sense, or the sign of 2C.
  enum class Kind { scale, wedge_solution, ratio_constant } kind = Kind::scale;
  Setting dial = Setting::ratio_of_roll;
  Hand hand = Hand::left;

  /// As `Machine::confirmed` lists it: "swivel_angle.right_hand".
  [[nodiscard]] std::string key() const;
  /// "swivel scale", without the hand.
  [[nodiscard]] std::string name() const;
  /// "zero 90°00', sense -1".
  [[nodiscard]] std::string value_on(const Machine& machine) const;
  void copy(const Machine& from, Machine& to) const;
};

/// Those that this machine has.
std::vector<Convention> conventions_of(const Machine& machine);

/// Whether a printed set-up for work of this hand relies on the convention.
bool relies_on(const Convention& convention, const Machine& machine, Hand hand, const Setup& printed);

/// Of those that some set-ups rely on: the ones that the shop has confirmed, and the ones that neither it nor
/// any published sheet has.
struct ConventionsUsed {
  std::vector<Convention> confirmed;
  std::vector<Convention> unconfirmed;
};
ConventionsUsed conventions_used(const Machine& machine, Hand hand, const std::vector<Setup>& printed);

}  // namespace cradle
