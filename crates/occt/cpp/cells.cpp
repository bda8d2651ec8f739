// The cells into which a set of sheets divides space, and the solid that some of them make.
#include "rebuild.hxx"
#include <BOPAlgo_BuilderSolid.hxx>
#include <BOPAlgo_MakerVolume.hxx>

namespace tug {

// Every face of a sheet is an argument of its own, so that they are all intersected.
BuildResult make_cells(List<ShapeHandle> sheets, double fuzz) {
  BOPAlgo_MakerVolume maker;
  maker.SetNonDestructive(true);
  maker.SetAvoidInternalShapes(true);
  maker.SetFuzzyValue(fuzz);
  for (const auto &sheet : sheets)
    for (const auto &face : explore(sheet.indexed->shape, TopAbs_FACE)) maker.AddArgument(face);
  maker.Perform();
  require(!maker.HasErrors(), "its faces cannot be intersected");
  HistoryRecorder recorder(compound_of(explore(maker.Shape(), TopAbs_SOLID)));
  for (uint32_t input = 0; input < sheets.size(); ++input)
    each_entity(*sheets[input].indexed, [&](const TopoDS_Shape &entity, EntityRef slot) {
      if (slot.kind == FACE && !recorder.link(entity, input, slot, LinkKind::Kept))
        recorder.link(maker.Modified(entity), input, slot, LinkKind::Kept);
    });
  return recorder.finish();
}

// Triples of a cell, one of its faces, and 1 if the face as numbered points into that cell.
rust::Vec<uint32_t> cell_faces(const IndexedShape &cells) {
  rust::Vec<uint32_t> triples;
  const Shapes solids = explore(cells.shape, TopAbs_SOLID);
  for (uint32_t cell = 0; cell < solids.size(); ++cell)
    for (const auto &face : explore(solids[cell], TopAbs_FACE)) {
      const int index = cells.all(FACE).FindIndex(face);
      triples.push_back(cell);
      triples.push_back(index - 1);
      triples.push_back(cells.all(FACE)(index).Orientation() != face.Orientation());
    }
  return triples;
}

// The union is bounded by the faces that only one kept cell has.
BuildResult join_cells(const IndexedShape &cells, List<bool> keep) {
  const Shapes solids = explore(cells.shape, TopAbs_SOLID);
  std::vector<Shapes> uses(cells.all(FACE).Extent());
  for (size_t cell = 0; cell < solids.size(); ++cell)
    if (keep.at(cell))
      for (const auto &face : explore(solids[cell], TopAbs_FACE))
        uses[cells.all(FACE).FindIndex(face) - 1].push_back(face);
  TopTools_ListOfShape boundary;
  for (const Shapes &faces : uses)
    if (faces.size() == 1) boundary.Append(faces[0]);
  require(!boundary.IsEmpty(), "nothing is left");
  BOPAlgo_BuilderSolid builder;
  builder.SetShapes(boundary);
  builder.SetAvoidInternalShapes(true);
  builder.Perform();
  require(!builder.HasErrors(), "its faces do not close");
  HistoryRecorder recorder(single_or_compound({builder.Areas().begin(), builder.Areas().end()}));
  recorder.link_shared(cells, 0);
  return recorder.finish();
}

} // namespace tug
