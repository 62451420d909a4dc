#include <BRepBuilderAPI_Transform.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <Interface_Static.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <STEPControl_Writer.hxx>
#include <StepData_Protocol.hxx>
#include <StepData_StepModel.hxx>
#include <StepData_StepWriter.hxx>
#include <gp_Ax3.hxx>
#include <sstream>
#include <stdexcept>

#include "cad/boundary.h"
#include "summaries/models/step_file.h"

namespace cradle {
namespace {

/// Moves a solid from its part frame to the place that `SplineSolid::frame` gives.
TopoDS_Shape placed(const TopoDS_Solid& solid, const std::vector<Vec3>& frame) {
  const auto direction = [&](const Vec3& tip) {
    const Vec3 way = tip - frame[0];
    return gp_Dir(way.x(), way.y(), way.z());
  };
  if (frame == SplineSolid().frame) return solid;
  gp_Trsf move;
  move.SetDisplacement(
      gp_Ax3(), gp_Ax3({frame[0].x(), frame[0].y(), frame[0].z()}, direction(frame[2]), direction(frame[1])));
  return BRepBuilderAPI_Transform(solid, move, true).Shape();
}

std::string step_text(const std::vector<SplineSolid>& solids) {
  // Open CASCADE would otherwise print its statistics on standard output.
  ::Message::DefaultMessenger()->ChangePrinters().Clear();
  STEPControl_Writer writer;
  for (const SplineSolid& solid : solids) {
    const std::string name(name_of(solid.member));
    const TopoDS_Solid boundary = boundary_of(solid);
    Interface_Static::SetCVal("write.step.product.name", name.c_str());
    if (!BRepCheck_Analyzer(boundary).IsValid() ||
        writer.Transfer(placed(boundary, solid.frame), STEPControl_ManifoldSolidBrep) != IFSelect_RetDone)
      throw std::runtime_error("the " + name + "'s faces do not make a valid solid");
  }
  StepData_StepWriter lines(writer.Model());
  lines.SendModel(Handle(StepData_Protocol)::DownCast(writer.Model()->Protocol()));
  std::ostringstream text;
  lines.Print(text);
  return std::move(text).str();
}

}  // namespace
}  // namespace cradle

extern "C" bool cradle_write_step_1(const std::vector<cradle::SplineSolid>& solids, std::string& bytes) {
  try {
    bytes = cradle::step_text(solids);
    return true;
  } catch (const Standard_Failure& failure) {
    bytes = std::string("Open CASCADE failed with ") + failure.DynamicType()->Name() + " " +
            failure.GetMessageString();
  } catch (const std::runtime_error& error) {
    bytes = error.what();
  }
  return false;
}
