//! A phrase for everything that the language can say.

/// What can be done, and phrases that do it. Those in the last row can only be typed.
pub const EXAMPLES: &[(&str, &[&str])] = &[
    (
        "Sketch",
        &["sketch on this face", "sketch on the xy plane", "finish the sketch", "close the sketch"],
    ),
    (
        "Draw",
        &["line", "arc", "spline", "rectangle forty by thirty here", "circle here, radius five"],
    ),
    ("More figures", &["slot here, six wide", "hexagon here, diameter ten", "polygon", "text"]),
    (
        "Change a sketch",
        &[
            "edit the sketch of this",
            "dimension this to that at eight",
            "project this edge",
            "offset the outline of this by two",
            "corner radius here three",
            "trim this",
        ],
    ),
    ("Planes, axes", &["plane from this offset ten", "axis along this"]),
    (
        "Other operations",
        &[
            "sweep this along that",
            "loft this and that",
            "helix this about that, pitch four, turns three",
            "torus here, diameter forty, tube diameter ten",
            "draft this from that, angle three",
            "offset this by one",
        ],
    ),
    ("Thread", &["thread this, pitch one, ten long"]),
    ("Extrude", &["extrude this twelve and a half millimetres"]),
    ("Pocket", &["pocket this three deep", "pocket this through all"]),
    ("Revolve", &["revolve this about that ninety degrees"]),
    ("Drill", &["drill a quarter inch hole here", "hole here, diameter six, four deep"]),
    (
        "Add a solid",
        &[
            "block ten by twenty by thirty",
            "cylinder here, radius five, height twenty",
            "cone",
            "sphere",
        ],
    ),
    ("Combine", &["fuse this with that", "cut this from that", "intersect this and that"]),
    (
        "Fillet, chamfer",
        &[
            "fillet this edge three millimetres",
            "chamfer this and that point five",
            "fillet all edges of this one millimetre",
        ],
    ),
    ("Shell", &["shell this face two millimetres"]),
    ("Mirror", &["mirror this across that"]),
    (
        "Pattern",
        &["pattern this four times along x, ten apart", "pattern this six times around that"],
    ),
    ("Move", &["move this up five", "move this here", "rotate this ninety degrees about z"]),
    ("Copy, delete", &["copy this", "delete this", "suppress this", "unsuppress this"]),
    (
        "Assemble",
        &[
            "put this on that",
            "align this with that",
            "insert this into that",
            "put this five from that",
            "take this off",
        ],
    ),
    (
        "Constrain",
        &["make this horizontal", "make this parallel to that", "make this tangent to that"],
    ),
    (
        "Size",
        &[
            "make this twenty",
            "set the diameter of this to eight",
            "make this five longer",
            "set wall to four",
        ],
    ),
    (
        "Exact value, in mid-drag",
        &["twelve point five", "three eighths of an inch", "forty by thirty"],
    ),
    ("Hold", &["lock that", "unlock that", "pin this", "unpin this"]),
    ("Measure", &["measure this", "measure from here to there"]),
    (
        "Select",
        &[
            "select this and that",
            "clear the selection",
            "hide this",
            "show everything",
            "drag tool",
        ],
    ),
    (
        "Steer",
        &["done", "cancel", "next reading", "previous reading", "undo", "undo three steps", "redo"],
    ),
    ("History", &["roll back to this", "roll forward", "move this after that", "repair"]),
    (
        "Look inside",
        &[
            "section on the xz plane",
            "flip the section",
            "section off",
            "isolate this",
            "make this transparent",
            "transparency off",
        ],
    ),
    ("View", &["top view", "isometric view", "zoom to fit", "zoom in", "zoom out", "actual size"]),
    (
        "Settings",
        &[
            "snapping off",
            "precision mode",
            "hide the grid",
            "show the history",
            "show the parameters",
            "open the palette",
            "left handed",
            "classic rules",
            "follow rules",
        ],
    ),
    (
        "Files",
        &[
            "new document",
            "save",
            "export as step",
            "recover my work",
            "discard the recovery",
            "help",
        ],
    ),
    (
        "Typed only",
        &[
            "block.length=12",
            "wall = 2*gap",
            "fillet ET(bc,block) 2",
            "fillet ET(front,b) 2*gap",
            "cut drill from block",
            "rename block to base",
            "roll back to base",
            "text \"Mk II\" here 5 by 0.6",
            "open part.step",
            "save as part.tug.json",
            "export part.stl",
            "export lid as lid.3mf",
            "quit",
        ],
    ),
];
