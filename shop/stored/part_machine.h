#pragma once

#include <string>

#include "blanks/design.h"
#include "records/inspections.h"
#include "records/revisions.h"
#include "records/set_ups.h"
#include "shop/shop.h"

namespace cradle {

/// The machine on which a part was cut, or a cut was set up.
struct PartMachine {
  /// The machine's name as it is today.
  std::string name;
  /// The shop's identity for it. Empty where the name is only a label, or the machine is another shop's.
  std::string id;
  /// What a record keeps where there is no such identity: that of another shop, or nothing.
  std::string other_id;
  /// The machine's file, if it is stored or built in.
  std::optional<NamedMachine> described;
  bool is_removed = false;

  [[nodiscard]] bool is_that_of(const SetUpRecord& record) const;
  /// The identity for a new record. A built-in machine that no job has used yet is entered first.
  [[nodiscard]] std::string entered(Connection& database) const;
};

/// The machine that the user names, or with no name the revision's own.
PartMachine machine_labelled(Shop& shop, const Revision& revision, Member member, const std::string& name);
PartMachine machine_of_set_up(Shop& shop, const SetUpRecord& record);
PartMachine machine_of_part(Shop& shop, const InspectedPart& part);

}  // namespace cradle
