//! How a file's objects depend on one another: which make solids, and which use those up.

use nalgebra::Isometry3;
use rustc_hash::{FxHashMap, FxHashSet};

use super::file::{Model, Object};

/// Links that point back at an owner, or that only serve the display.
const BOOKKEEPING: [&str; 7] = [
    "Context",
    "ColoredElements",
    "Exports",
    "Origin",
    "OriginFeatures",
    "LinkCopyOnChangeSource",
    "LinkCopyOnChangeGroup",
];

/// Links that look at an object and leave it standing.
const LOOKING: [&str; 13] = [
    "Support",
    "AttachmentSupport",
    "ExternalGeometry",
    "LinkedObject",
    "baseObject",
    "BaseObject",
    "UpToFace",
    "UpToShape",
    "ReferenceAxis",
    "MirrorPlane",
    "AxisLink",
    "DirLink",
    "NeutralPlane",
];

pub struct Tree<'a> {
    model: &'a Model<'a>,
    containers: FxHashMap<&'a str, &'a Object<'a>>,
}

impl<'a> Tree<'a> {
    pub fn new(model: &'a Model<'a>) -> Self {
        let mut containers = FxHashMap::default();
        for container in model.objects.iter().filter(|object| is_container(object)) {
            let mut members = container.links("Group");
            while let Some(link) = members.pop() {
                let Some(member) = model.get(link.object) else { continue };
                let is_new = containers.insert(member.name, container).is_none();
                if is_new && !member.has("Placement") {
                    // A folder has no place of its own.
                    members.extend(member.links("Group"));
                }
            }
        }
        Self { model, containers }
    }

    /// The body or part container whose coordinates an object is given in.
    pub fn container(&self, object: &Object) -> Option<&'a Object<'a>> {
        self.containers.get(object.name).copied()
    }

    pub fn is_in_body(&self, object: &Object) -> bool {
        self.container(object).is_some_and(|outer| !is_part_container(outer))
    }

    /// The containers around an object, innermost first.
    pub fn containers(&self, object: &Object) -> impl Iterator<Item = &'a Object<'a>> {
        let chain = std::iter::successors(self.container(object), |inner| self.container(inner));
        chain.take(self.containers.len())
    }

    /// From the coordinates that an object is given in to the world's.
    pub fn surroundings(&self, object: &Object) -> Isometry3<f64> {
        let outward = |inner, container: &Object| container.placement("Placement") * inner;
        self.containers(object).fold(Isometry3::identity(), outward)
    }

    /// The solid that a PartDesign feature adds to or cuts from.
    ///
    /// Before FreeCAD 0.17 there were no bodies, and a feature built on whatever carried its
    /// sketch, or on the first feature that it repeated. That still holds for one with no base.
    pub fn base(&self, feature: &Object<'a>) -> Option<&'a Object<'a>> {
        let linked = |object: &Object<'a>, property| self.model.get(object.link(property)?.object);
        let by_profile = || {
            let profile = linked(feature, profile_property(feature))?;
            let is_flat = !makes_solid(profile);
            if is_flat { self.model.get(profile.supports().first()?.object) } else { Some(profile) }
        };
        let implied = || {
            let implied = by_profile().or_else(|| linked(feature, "Originals"));
            implied.filter(|base| makes_solid(base) && !base.kind.ends_with("Binder"))
        };
        let is_feature = feature.kind.starts_with("PartDesign::");
        linked(feature, "BaseFeature").or_else(|| implied().filter(|_| is_feature))
    }

    /// The objects that go into an object, and so are no longer finished parts.
    pub fn consumed(&self, object: &Object<'a>) -> Vec<&'a Object<'a>> {
        let used = object.all_links().filter(|(property, _)| {
            let holds = *property == "Group" && is_container(object) && !object.has("Tip");
            !holds && !LOOKING.contains(property) && !is_bookkeeping(property)
        });
        let used = used.filter_map(|(_, link)| self.model.get(link.object));
        // The tools of a boolean may be binders, and then it uses up what they bind.
        let binders =
            object.links("Group").into_iter().filter(|_| object.kind == "PartDesign::Boolean");
        let bound = binders
            .filter_map(|link| self.model.get(link.object))
            .flat_map(|binder| binder.links("Support"));
        let tools = bound.filter_map(|link| self.model.get(link.object));
        // A body's first feature can build on another body, which stays a part.
        let base = self.base(object).filter(|_| !self.is_in_body(object));
        used.chain(base).chain(tools).filter(|used| used.name != object.name).collect()
    }

    /// `roots` and all that they need, each after its inputs. `opens` says whether an object's
    /// inputs matter.
    pub fn in_order(
        &self,
        roots: &[&'a Object<'a>],
        opens: impl Fn(&Object<'a>) -> bool,
    ) -> Vec<&'a Object<'a>> {
        let mut order = Vec::new();
        let mut seen = FxHashSet::default();
        let mut stack: Vec<_> = roots.iter().rev().map(|&root| (root, false)).collect();
        while let Some((object, inputs_done)) = stack.pop() {
            if inputs_done {
                order.push(object);
            } else if seen.insert(object.name) {
                stack.push((object, true));
                if opens(object) {
                    stack.extend(self.inputs(object).into_iter().rev().map(|input| (input, false)));
                }
            }
        }
        order
    }

    fn inputs(&self, object: &Object<'a>) -> Vec<&'a Object<'a>> {
        // A body needs its tip, and not the features that come after it.
        let is_spare = |property: &str| property == "Group" && object.has("Tip");
        let needed =
            object.all_links().filter(|(name, _)| !is_bookkeeping(name) && !is_spare(name));
        let needed = needed.filter_map(|(_, link)| self.model.get(link.object));
        self.base(object).into_iter().chain(needed).collect()
    }
}

fn is_bookkeeping(property: &str) -> bool {
    property.starts_with('_') || BOOKKEEPING.contains(&property)
}

fn is_container(object: &Object) -> bool {
    object.has("Origin") && object.has("Group")
}

/// Whether an object holds finished parts at a placement of its own.
pub fn is_part_container(object: &Object) -> bool {
    is_container(object) && !object.has("Tip") && !is_link(object)
}

pub fn is_sketch(object: &Object) -> bool {
    object.kind.starts_with("Sketcher::SketchObject")
}

/// Whether an object is only a placed plane, line, point or set of axes.
pub fn is_datum(object: &Object) -> bool {
    let kind = object.kind.rsplit("::").next().unwrap_or_default();
    let kind = kind.strip_prefix("Datum").unwrap_or(kind);
    matches!(kind, "Plane" | "Line" | "Point" | "Origin") || kind.ends_with("CoordinateSystem")
}

/// Whether an object shows another at placements of its own, as a link or a Draft link array does.
/// Neither stores a shape.
pub fn is_link(object: &Object) -> bool {
    let is_array = object.has("Base") && object.has("PlacementList");
    // A flexible linked assembly places its members itself, and so is a container.
    let is_flexible = object.text("Rigid") == Some("false");
    (object.has("LinkedObject") || is_array) && !object.has("Shape") && !is_flexible
}

/// Whether an object is of a kind that can make a solid.
pub fn makes_solid(object: &Object) -> bool {
    let is_flat = is_sketch(object) || is_datum(object) || object.kind.contains("Part2DObject");
    let is_path = matches!(object.kind, "Part::Helix" | "Part::Spiral");
    (object.has("Shape") && !is_flat && !is_path) || is_link(object) || is_part_container(object)
}

/// The property that holds a feature's sketch, which was renamed in FreeCAD 0.17.
pub fn profile_property(feature: &Object) -> &'static str {
    if feature.has("Sketch") { "Sketch" } else { "Profile" }
}
