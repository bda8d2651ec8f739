#include "far_features.hxx"
#include <BRep_Tool.hxx>
#include <algorithm>
#include <numeric>

namespace tug {
namespace {

// Faces in groups that are joined by anything but the inner loops of planar faces.
struct FaceGroups {
  struct Attachment {
    int host, feature;
    const Loop *loop;
  };
  std::vector<int> parents;
  std::vector<Attachment> attachments;

  explicit FaceGroups(const ShapeIndex &shape_index) : parents(shape_index.loops.size()) {
    std::iota(parents.begin(), parents.end(), 0);
    std::vector<int> owners(shape_index.edge_boxes.size(), -1);
    const auto is_inner = [&](size_t face, size_t loop) {
      return loop > 0 && shape_index.is_planar[face];
    };
    for (const bool inner : {false, true})
      for (size_t face = 0; face < parents.size(); ++face)
        for (size_t index = 0; index < shape_index.loops[face].size(); ++index) {
          if (is_inner(face, index) != inner) continue;
          const Loop &loop = shape_index.loops[face][index];
          int member = inner ? -1 : face;
          for (const int edge : loop.edges) {
            if (owners[edge] < 0) owners[edge] = face;
            if (member < 0) member = owners[edge];
            parents[of(owners[edge])] = of(member);
          }
          if (inner && member >= 0) attachments.push_back({int(face), member, &loop});
        }
  }

  int of(int face) {
    while (parents[face] != face) face = parents[face] = parents[parents[face]];
    return face;
  }
};

// Which groups take part in the boolean: those near a tool, those attached to no host, and the
// hosts of any that take part.
std::vector<bool> active_groups(FaceGroups &groups, const ShapeIndex &shape_index,
                                const std::vector<Tool> &tools) {
  const size_t count = groups.parents.size();
  std::vector<Bnd_Box> boxes(count);
  for (size_t face = 0; face < count; ++face)
    boxes[groups.of(face)].Add(shape_index.face_boxes[face]);
  std::vector<bool> is_active(count, true);
  for (const auto &attachment : groups.attachments) {
    const int group = groups.of(attachment.feature);
    is_active[group] = std::any_of(tools.begin(), tools.end(),
                                   [&](auto &tool) { return !tool.box.IsOut(boxes[group]); });
  }
  for (bool grew = true; std::exchange(grew, false);)
    for (const auto &attachment : groups.attachments)
      if (is_active[groups.of(attachment.feature)] && !is_active[groups.of(attachment.host)])
        grew = is_active[groups.of(attachment.host)] = true;
  return is_active;
}

} // namespace

FarFeatures::FarFeatures(const IndexedShape &base, const std::vector<Tool> &tools) : base(base) {
  if (explore(base.shape, TopAbs_SHELL).size() != 1) return;
  const ShapeIndex &shape_index = base.index();
  FaceGroups groups(shape_index);
  const auto is_active = active_groups(groups, shape_index, tools);
  for (const auto &attachment : groups.attachments)
    if (is_active[groups.of(attachment.host)] && !is_active[groups.of(attachment.feature)])
      far_loops[attachment.host].push_back(attachment.loop);
  for (const auto &[face, far] : far_loops) {
    Shapes wires;
    for (const Loop &loop : shape_index.loops[face])
      if (!std::binary_search(far.begin(), far.end(), &loop)) wires.push_back(loop.wire);
    counterparts[face] = with_wires(base.all(FACE)(face + 1), wires);
  }
  Shapes near_faces;
  for (uint32_t face = 0; face < is_active.size(); ++face)
    (is_active[groups.of(face)] ? near_faces : far_faces).push_back(counterpart({FACE, face}));
  if (!empty()) remainder = solid_of(near_faces);
}

const TopoDS_Shape &FarFeatures::counterpart(EntityRef slot) const {
  const auto found = slot.kind == FACE ? counterparts.find(slot.index) : counterparts.end();
  return found == counterparts.end() ? at(base, slot) : found->second;
}

TopoDS_Shape FarFeatures::restore(const TopoDS_Shape &result,
                                  const std::function<Shapes(const TopoDS_Shape &)> &pieces) {
  const Shapes shells = explore(result, TopAbs_SHELL);
  if (shells.size() != 1) return {};
  const IndexedShape after(shells[0]);
  std::vector<Shapes> wires;
  for (const auto &[face, loops] : far_loops) {
    Shapes candidates;
    std::vector<std::vector<Loop>> outlines;
    for (const auto &piece : pieces(counterparts[face]))
      if (const int index = after.all(FACE).FindIndex(piece)) {
        candidates.push_back(after.all(FACE)(index));
        outlines.push_back(loops_of(after, piece));
      }
    for (const Loop *loop : loops) {
      size_t home = 0;
      if (candidates.size() > 1) {
        const gp_Pnt corner =
            BRep_Tool::Pnt(TopoDS::Vertex(explore(loop->wire, TopAbs_VERTEX).at(0)));
        while (home < candidates.size() && !face_contains(candidates[home], outlines[home], corner))
          ++home;
      }
      if (home == candidates.size()) return {};
      const size_t host = hosts.Add(candidates[home]) - 1;
      if (host == wires.size()) wires.push_back(explore(candidates[home], TopAbs_WIRE));
      wires[host].push_back(loop->wire);
    }
  }
  for (size_t host = 0; host < wires.size(); ++host)
    restored_hosts.push_back(with_wires(hosts(host + 1), wires[host]));
  Shapes faces;
  for (const auto &face : explore(after.shape, TopAbs_FACE)) faces.push_back(restored(face));
  faces.insert(faces.end(), far_faces.begin(), far_faces.end());
  return solid_of(faces);
}

const TopoDS_Shape &FarFeatures::restored(const TopoDS_Shape &entity) const {
  const int host = hosts.FindIndex(entity);
  return host ? restored_hosts[host - 1] : entity;
}

} // namespace tug
