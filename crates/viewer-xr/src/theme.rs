//! The colours, line weights and type of everything that the viewer draws.

use std::sync::{Arc, LazyLock};

use egui::{Color32, CornerRadius, FontData, FontDefinitions, FontFamily, FontId, Stroke, vec2};
use tugcad_editor::scene::{Severity, Style};

pub const SKY: Color32 = Color32::from_rgb(62, 70, 84);
pub const GROUND: Color32 = Color32::from_rgb(30, 34, 42);
pub const GRID: Color32 = Color32::from_rgb(150, 165, 190);
pub const EDGE: Color32 = Color32::from_rgb(20, 24, 32);
pub const AXES: [Color32; 3] = [
    Color32::from_rgb(240, 105, 105),
    Color32::from_rgb(120, 205, 120),
    Color32::from_rgb(105, 160, 255),
];

pub const PANEL: Color32 = Color32::from_rgb(27, 30, 37);
pub const WELL: Color32 = Color32::from_rgb(17, 19, 24);
pub const BUTTON: Color32 = Color32::from_rgb(44, 49, 60);
pub const BUTTON_HOVERED: Color32 = Color32::from_rgb(68, 76, 93);
pub const TEXT: Color32 = Color32::from_rgb(226, 230, 238);
pub const WEAK_TEXT: Color32 = Color32::from_rgb(148, 157, 174);
pub const ACCENT: Color32 = Color32::from_rgb(42, 108, 204);

/// Where Debian, Arch, Fedora and Windows keep a font with Chinese, Japanese and Korean letters.
const EAST_ASIAN_FONTS: [&str; 5] = [
    "/usr/share/fonts/opentype/noto/NotoSansCJK-Regular.ttc",
    "/usr/share/fonts/truetype/wqy/wqy-microhei.ttc",
    "/usr/share/fonts/noto-cjk/NotoSansCJK-Regular.ttc",
    "/usr/share/fonts/google-noto-sans-cjk-fonts/NotoSansCJK-Regular.ttc",
    "C:/Windows/Fonts/msyh.ttc",
];

/// The colour that stands for `style`, in the model and in the panels alike.
pub fn color(style: Style) -> Color32 {
    let [red, green, blue] = match style {
        Style::Hover => [255, 205, 90],
        Style::Selected => [60, 230, 205],
        Style::Grabbed => [255, 150, 50],
        Style::Freedom => [70, 225, 245],
        Style::Free => [110, 180, 255],
        Style::Datum => [215, 175, 110],
        Style::Guide => [175, 184, 200],
        Style::Shared => [255, 170, 200],
        Style::Snap => [245, 125, 255],
        Style::Candidate => [195, 245, 90],
        Style::Constraint => [80, 220, 140],
        Style::Locked => [175, 150, 255],
        Style::Collision | Style::Problem => [255, 105, 100],
        _ => [242, 245, 250],
    };
    Color32::from_rgb(red, green, blue)
}

/// The width of a line in `style`, in logical pixels.
pub fn line_width(style: Style) -> f32 {
    match style {
        Style::Dimension => 1.4,
        Style::Guide | Style::Datum => 1.0,
        Style::Sketch | Style::Free => 1.8,
        Style::Hover | Style::Selected | Style::Grabbed | Style::Candidate => 3.0,
        _ => 2.4,
    }
}

pub fn message_color(severity: Severity) -> Color32 {
    match severity {
        Severity::Info => TEXT,
        Severity::Error => color(Style::Problem),
    }
}

/// A message with its `names` in quotation marks: the font would put a backtick on the next letter.
pub fn prose(message: &str) -> String {
    let mut marks = ['‘', '’'].into_iter().cycle();
    message.chars().filter_map(|it| if it == '`' { marks.next() } else { Some(it) }).collect()
}

pub fn bold(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name("bold".into()))
}

/// An egui context in the product's look.
pub fn context() -> egui::Context {
    let context = egui::Context::default();
    // The window and the cards each have a context, and a system font is tens of megabytes.
    static FONTS: LazyLock<FontDefinitions> = LazyLock::new(fonts);
    context.set_fonts(FONTS.clone());
    context.set_theme(egui::Theme::Dark);
    context.all_styles_mut(restyle);
    // A slow frame between the press and the release must not lose the click.
    context.options_mut(|options| options.input_options.max_click_duration = f64::INFINITY);
    context
}

fn fonts() -> FontDefinitions {
    let mut fonts = FontDefinitions::empty();
    for (name, bytes) in [("regular", ttf_noto_sans::REGULAR), ("bold", ttf_noto_sans::BOLD)] {
        fonts.font_data.insert(name.into(), Arc::new(FontData::from_static(bytes)));
    }
    fonts.families.insert(FontFamily::Proportional, vec!["regular".into()]);
    fonts.families.insert(FontFamily::Monospace, vec!["regular".into()]);
    fonts.families.insert(bold(1.0).family, vec!["bold".into()]);
    // Our own font has Latin, Greek and Cyrillic letters only.
    if let Some(bytes) = EAST_ASIAN_FONTS.iter().find_map(|path| std::fs::read(path).ok()) {
        fonts.font_data.insert("east asian".into(), Arc::new(FontData::from_owned(bytes)));
        fonts.families.values_mut().for_each(|family| family.push("east asian".into()));
    }
    fonts
}

fn restyle(style: &mut egui::Style) {
    style.text_styles.insert(egui::TextStyle::Small, FontId::proportional(11.0));
    style.text_styles.insert(egui::TextStyle::Heading, bold(16.0));
    style.spacing.item_spacing = vec2(6.0, 4.0);
    style.spacing.button_padding = vec2(7.0, 2.0);
    style.spacing.interact_size.y = 22.0;
    style.interaction.selectable_labels = false;

    let visuals = &mut style.visuals;
    visuals.panel_fill = PANEL;
    visuals.window_fill = PANEL;
    visuals.extreme_bg_color = WELL;
    visuals.weak_text_color = Some(WEAK_TEXT);
    visuals.error_fg_color = color(Style::Problem);
    visuals.selection.bg_fill = ACCENT;
    visuals.selection.stroke = Stroke::new(1.0, Color32::WHITE);
    visuals.text_cursor.blink = false;
    let widgets = &mut visuals.widgets;
    widgets.noninteractive.bg_stroke = Stroke::new(1.0, BUTTON);
    for (widget, fill) in [
        (&mut widgets.noninteractive, PANEL),
        (&mut widgets.inactive, BUTTON),
        (&mut widgets.hovered, BUTTON_HOVERED),
        (&mut widgets.active, ACCENT),
        (&mut widgets.open, BUTTON_HOVERED),
    ] {
        widget.bg_fill = fill;
        widget.weak_bg_fill = fill;
        widget.fg_stroke.color = TEXT;
        widget.corner_radius = CornerRadius::same(4);
        widget.expansion = 0.0;
    }
}

/// The picture by which the desktop shows the window.
pub fn window_icon() -> Option<winit::window::Icon> {
    let file = std::io::Cursor::new(include_bytes!("../assets/icon.png"));
    let mut reader = png::Decoder::new(file).read_info().ok()?;
    let mut pixels = vec![0; reader.output_buffer_size()?];
    let size = reader.next_frame(&mut pixels).ok()?;
    winit::window::Icon::from_rgba(pixels, size.width, size.height).ok()
}
