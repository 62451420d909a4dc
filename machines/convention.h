#pragma once

// The conventions of a machine's set-up sheets, such as a dial's zero and direction, and which of them a shop
// has confirmed.

#include <string>
#include <vector>

#include "machines/machine.h"

namespace cradle {

/// One point on which a machine's sheets might mean something other than what Cradle takes them to mean.
struct Convention {
  /// A `scale` is a dial's zero and sense, or the sign of 2C.
  enum class Kind { scale, wedge_solution, ratio_constant } kind = Kind::scale;
  Setting dial = Setting::ratio_of_roll;
  Hand hand = Hand::left;

  /// The key under which `Machine::confirmed` lists the convention, such as "swivel_angle.right_hand".
  [[nodiscard]] std::string key() const;
  /// The convention's name without the hand, such as "swivel scale".
  [[nodiscard]] std::string name() const;
  /// The convention as this machine has it, such as "zero 90°00', sense -1".
  [[nodiscard]] std::string value_on(const Machine& machine) const;
  /// Sets this convention on one machine as the other has it.
  void copy(const Machine& from, Machine& to) const;
};

/// Lists every convention that applies to this machine.
std::vector<Convention> conventions_of(const Machine& machine);

/// Whether a printed set-up for work of this hand relies on the convention.
bool relies_on(const Convention& convention, const Machine& machine, Hand hand, const Setup& printed);

/// The conventions that some set-ups rely on. `confirmed` lists those that the shop has confirmed, and
/// `unconfirmed` those that neither the shop nor any published sheet has confirmed.
struct ConventionsUsed {
  std::vector<Convention> confirmed;
  std::vector<Convention> unconfirmed;
};
ConventionsUsed conventions_used(const Machine& machine, Hand hand, const std::vector<Setup>& printed);

}  // namespace cradle
