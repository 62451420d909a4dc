#pragma once

#include "summaries/render/report.h"
#include "workflows/strength/load_study.h"

namespace cradle {

/// Teeth that leave the mesh, edges that bear, and stresses that cannot be trusted, each in a plain sentence.
std::vector<std::string> load_warnings(const LoadStudy& study, Units units);

/// Puts two pages before those of a contact report, and `loaded` in each side of its JSON.
void add_load_pages(Report& report, const Summary& summary, const ContactStudy& unloaded,
                    const LoadStudy& study);

/// A cycle's torque, peak, motion error, root stresses and edges.
Json cycle_brief_json(const LoadedCycle& cycle);

/// With a † where it lies on an edge.
std::string peak_pressure_text(const LoadedCycle& cycle, Units units);
inline constexpr const char* kEdgePressureNote =
    "† On an edge. Pressure at an edge is not converged, and the real one may be far higher.";

}  // namespace cradle
