#pragma once

// Tests whether an old summary makes sense under one reading of a machine's dials.

#include <optional>
#include <string>
#include <vector>

#include "settings/machine_context.h"
#include "settings/request.h"

namespace cradle {

/// A sheet that has cut good parts, as it was typed.
struct OldSummary {
  std::string name;
  Request request;
  /// The machine of a member that was not cut on the machine in question.
  ByMember<std::optional<Machine>> elsewhere;
};

/// The columns of an old summary that give every setting, and whether they cut its blank when a machine is
/// taken to read them in one way or another. The summary must outlive it.
class SheetEvidence {
 public:
  struct Column {
    CutInfo cut;
    Hand hand = Hand::left;
    Setup typed;
  };

  /// Throws InputError for a sheet that no machine could read.
  SheetEvidence(const OldSummary& summary, const Machine& machine);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const std::vector<Column>& columns() const { return columns_; }
  /// The cuts that give some settings but not all. A fit would hide a wrong convention in the rest.
  [[nodiscard]] const std::vector<CutKind>& incomplete() const { return incomplete_; }
  /// The ratio constant that a column's decimal ratio or gears suggest. Empty if it gives neither.
  [[nodiscard]] std::optional<double> suggested_constant(const Column& column, const Machine& machine) const;

  /// Whether each column for work of this hand has the root, the spiral angle and the middle of the roll
  /// where the blank needs them.
  [[nodiscard]] bool cuts_blank(const Machine& machine, Hand hand) const;
  /// Whether each of the pinion's columns has its contact on the flank.
  [[nodiscard]] bool meshes(const Machine& machine) const;

 private:
  [[nodiscard]] std::optional<Setup> read(const MachineContext& context, const Column& column) const;
  [[nodiscard]] bool cuts_blank(const MachineContext& context, const Column& column) const;

  std::string name_;
  Units units_;
  Blank blank_;
  std::vector<Column> columns_;
  std::vector<CutKind> incomplete_;
  /// The gear's flanks as Cradle would cut them, where no column gives the gear's settings.
  std::optional<CutMember> gear_;
};

}  // namespace cradle
