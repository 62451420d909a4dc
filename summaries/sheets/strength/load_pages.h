#pragma once

// The pages for tooth contact under load.

#include "summaries/render/report.h"
#include "workflows/strength/load_study.h"

namespace cradle {

/// Warns of teeth that leave the mesh, edges that bear, and stresses that cannot be trusted.
Diagnostics load_warnings(const LoadStudy& study, Units units);

/// Puts two pages before those of a contact report, and `loaded` in each side of its JSON.
void add_load_pages(Report& report, const Summary& summary, const ContactStudy& unloaded,
                    const LoadStudy& study);

/// Gives a cycle's torque, peak pressure, motion error, root stresses and edges.
Json cycle_brief_json(const LoadedCycle& cycle);

/// Prints the peak pressure, with a † if it lies on an edge.
std::string peak_pressure_text(const LoadedCycle& cycle, Units units);
inline constexpr const char* kEdgePressureNote =
    "† The peak is on an edge, where the real pressure may be far higher.";

}  // namespace cradle
