#pragma once

#include "scans/formats/mesh_file.h"

namespace cradle {

/// Thins a mesh by edge collapse with quadric error metrics, while the surface moves by about `tolerance` or
/// less, as a scanner's software does. Flat faces and cylinders are left with little but their edges.
Mesh thinned(Mesh mesh, double tolerance);

}  // namespace cradle
