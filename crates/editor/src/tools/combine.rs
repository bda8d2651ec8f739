//! Fuse, cut and common.

use tugcad_assembly::{Depth, Step};
use tugcad_model::mates::MateKind;
use tugcad_model::{Node, Op, Part, ops};

use crate::command::{Boolean, Reference};
use crate::job::{Effect, Scale, SizePrompt, ToolContext};
use crate::outcome::Outcome;
use crate::pick::{Pick, PickFilter};

pub(super) fn combine(
    cx: &mut ToolContext<'_>,
    operation: Boolean,
    a: &Reference,
    b: &Reference,
) -> Outcome<String> {
    let mut part = |reference, prompt| {
        Ok::<_, crate::outcome::Stop>(cx.pick(reference, PickFilter::Part, prompt)?.part()?.clone())
    };
    // "Cut this from that" names the tool first.
    let (stock, tool, op): (_, _, fn(ops::Boolean) -> Op) = match operation {
        Boolean::Cut => {
            let tool = part(b, "Pick the part to cut away")?;
            (part(a, "Pick the part to cut it from")?, tool, Op::Cut)
        }
        Boolean::Fuse => {
            (part(a, "Pick the first part")?, part(b, "Pick the part to join to it")?, Op::Fuse)
        }
        Boolean::Common => {
            (part(a, "Pick the first part")?, part(b, "Pick the other part")?, Op::Common)
        }
    };
    if stock.id == tool.id {
        return Err("Those are one and the same part".into());
    }
    if tool.id != tool.root {
        return Err(
            format!("`{}` is inside a sub-assembly; copy it, and use the copy", tool.id).into()
        );
    }
    if operation == Boolean::Cut {
        insert(cx, &stock, &tool)?;
    }
    let [stock_title, tool_title] = [&stock, &tool].map(|part| cx.scene.part_title(part));
    let said = match operation {
        Boolean::Fuse => format!("Joined {tool_title} to {stock_title}"),
        Boolean::Cut => format!("Cut {tool_title} from {stock_title}"),
        Boolean::Common => format!("Kept what {stock_title} and {tool_title} share"),
    };
    if stock.id != stock.root {
        // The step goes inside the sub-assembly, and takes its tool along.
        let placed = cx.scene.snapshot.resolved.with(&cx.document).location(&tool.root);
        tugcad_assembly::detach(&mut cx.document, &cx.scene.snapshot, &tool.id)?;
        let location = stock.placement.inverse() * placed.unwrap_or(tool.placement);
        cx.document
            .edit_node(&tool.root, |node| (node.location, node.part) = (location.into(), None))?;
        cx.apply_tool(&stock.node, tool.root.clone(), op)?;
        return Ok(said);
    }
    let op = op(ops::Boolean { a: stock.root.clone(), b: tool.root.clone(), ..Default::default() });
    let mut step = Node::new(cx.document.fresh_id(op.type_name()), op);
    if cx.question.is_none() && cx.document == cx.scene.document {
        tugcad_assembly::before_combining(&mut cx.document, &cx.scene.snapshot, &step)?;
    }
    cx.document.edit_node(&tool.root, |node| node.part = None)?;
    cx.document.edit_node(&stock.root, |node| {
        (step.part, step.label) = (node.part.take(), node.label.clone())
    })?;
    cx.effect = Effect::Recognize(cx.document.add(step)?);
    Ok(said)
}

/// A tool that stands on the stock would cut nothing, so it is pushed in first.
fn insert(cx: &mut ToolContext<'_>, stock: &Part, tool: &Part) -> Outcome {
    let stands = |mate: &&tugcad_model::mates::Mate| {
        mate.kind == MateKind::Against && mate.a.part == stock.id && mate.b.part == tool.id
    };
    let base = cx
        .document
        .mates()
        .iter()
        .find(stands)
        .and_then(|mate| tool.solid.resolve(mate.b.name.as_ref()?).pop());
    let Some((base, inward)) = base
        .map(|face| Pick::of_entity(tool, face))
        .and_then(|base| base.normal().map(|normal| (base, normal)))
    else {
        return Ok(());
    };
    let heights = tool
        .solid
        .vertices
        .iter()
        .map(|vertex| (base.spot - tool.placement * vertex.point).dot(&inward));
    let default = crate::aim::tidy(heights.fold(1e-3, f64::max));
    // Said in one breath, it goes all the way in.
    let given = cx.invocation.is_sentence.then_some(crate::command::Size::Plain(default));
    let depth = cx.size(
        given.as_ref(),
        &SizePrompt { name: "depth", origin: base.spot, scale: Scale::Along(inward), default },
    )?;
    let steps = [Step::Insert(Depth::Of(depth.scalar()))];
    tugcad_assembly::locate(&mut cx.document, &cx.scene.snapshot, &tool.id, &stock.id, &steps)?;
    Ok(())
}
