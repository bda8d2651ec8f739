#include "common.hxx"
#include <BRep_Builder.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS_Iterator.hxx>
#include <gp_Quaternion.hxx>
#include <iostream>
#include <unordered_map>

namespace tug {
namespace {

// OpenCASCADE prints through its messenger and, in its older parts, straight to the C++ streams.
const bool silenced = [] {
  Message::DefaultMessenger()->ChangePrinters().Clear();
  std::cout.setstate(std::ios::failbit);
  std::cerr.setstate(std::ios::failbit);
  return true;
}();

int kind_of(const TopoDS_Shape &shape) {
  switch (shape.ShapeType()) {
  case TopAbs_VERTEX: return VERTEX;
  case TopAbs_EDGE: return EDGE;
  case TopAbs_FACE: return FACE;
  default: return -1;
  }
}

void number(const TopoDS_Shape &shape, TopTools_IndexedMapOfShape maps[3]) {
  if (const int kind = kind_of(shape); kind >= 0) {
    const int known = maps[kind].Extent();
    if (maps[kind].Add(shape) <= known || kind == VERTEX) return;
  }
  for (TopoDS_Iterator child(shape); child.More(); child.Next()) number(child.Value(), maps);
}

using Copies = std::unordered_map<const TopoDS_TShape *, TopoDS_Shape>;

TopoDS_Shape copy(const TopoDS_Shape &shape, Copies &copies) {
  TopoDS_Shape &bare = copies[shape.TShape().get()];
  if (bare.IsNull()) {
    bare = shape.EmptyCopied().Located({}).Oriented(TopAbs_FORWARD);
    for (TopoDS_Iterator child(shape, false, false); child.More(); child.Next())
      BRep_Builder().Add(bare, copy(child.Value(), copies));
    bare.Closed(shape.Closed());
    bare.Orientable(shape.Orientable());
  }
  return bare.Located(shape.Location(), false).Oriented(shape.Orientation());
}

} // namespace

const TopTools_IndexedMapOfShape &IndexedShape::all(int kind) const {
  maps_once.run([&] { number(shape, maps); });
  return maps[kind];
}

gp_Trsf to_motion(const Pose &pose) {
  const auto &[x, y, z, w] = pose.turn;
  gp_Trsf motion;
  if (x == 0 && y == 0 && z == 0)
    motion.SetTranslation(gp_Vec(to_gp(pose.origin)));
  else
    motion.SetTransformation(gp_Quaternion(x, y, z, w), gp_Vec(to_gp(pose.origin)));
  return motion;
}

gp_Ax2 to_axes(const Pose &pose) { return gp_Ax2().Transformed(to_motion(pose)); }

Pose to_pose(const gp_Trsf &motion) {
  const gp_Quaternion turn = motion.GetRotation();
  return {to_xyz(motion.TranslationPart()), {turn.X(), turn.Y(), turn.Z(), turn.W()}};
}

Pose to_pose(const gp_Ax2 &axes) {
  const gp_Quaternion turn(
      gp_Mat(axes.XDirection().XYZ(), axes.YDirection().XYZ(), axes.Direction().XYZ()));
  return {to_xyz(axes.Location().XYZ()), {turn.X(), turn.Y(), turn.Z(), turn.W()}};
}

ShapeHandle share(const TopoDS_Shape &shape) {
  require(!shape.IsNull(), "there is no shape");
  return {std::make_shared<IndexedShape>(shape)};
}

TopoDS_Shape compound_of(const Shapes &shapes) {
  TopoDS_Compound compound;
  BRep_Builder().MakeCompound(compound);
  for (const auto &shape : shapes) BRep_Builder().Add(compound, shape);
  return compound;
}

TopoDS_Shape single_or_compound(const Shapes &shapes) {
  return shapes.size() == 1 ? shapes.front() : compound_of(shapes);
}

Shapes explore(const TopoDS_Shape &shape, TopAbs_ShapeEnum type) {
  Shapes found;
  for (TopExp_Explorer each(shape, type); each.More(); each.Next()) found.push_back(each.Current());
  return found;
}

TopoDS_Shape copy_topology(const TopoDS_Shape &shape) {
  Copies copies;
  return copy(shape, copies);
}

std::unique_lock<std::mutex> lock_blends() {
  static std::mutex blends;
  return std::unique_lock(blends);
}

bool HistoryRecorder::link(const TopoDS_Shape &entity, uint32_t input, EntityRef source,
                           LinkKind relation) {
  const int kind = entity.IsNull() ? -1 : kind_of(entity);
  const int index = kind < 0 ? 0 : result().all(kind).FindIndex(entity);
  if (index > 0)
    built.links.push_back({{uint8_t(kind), uint32_t(index - 1)}, input, source, relation});
  return index > 0;
}

void HistoryRecorder::link_shared(const IndexedShape &shape, uint32_t input) {
  each_entity(shape, [&](const auto &entity, EntityRef slot) {
    link(entity, input, slot, LinkKind::Kept);
  });
}

void HistoryRecorder::link(const TopTools_ListOfShape &entities, uint32_t input, EntityRef source,
                           LinkKind relation) {
  for (const auto &entity : entities) link(entity, input, source, relation);
}

} // namespace tug
