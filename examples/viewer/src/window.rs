//! A window that shows what a closure draws with egui, thirty times a second.

use glutin::context::{ContextAttributesBuilder, PossiblyCurrentContext};
use glutin::display::GetGlDisplay;
use glutin::prelude::*;
use glutin::surface::{Surface, WindowSurface};
use glutin_winit::{DisplayBuilder, GlWindow};
use std::error::Error;
use std::time::Duration;
use winit::application::ApplicationHandler;
use winit::event::{StartCause, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use winit::window::{Window, WindowId};

pub fn run(draw: impl FnMut(&mut egui::Ui)) -> Result<(), Box<dyn Error>> {
    let mut app = App { draw, screen: Err("no window was opened".into()) };
    EventLoop::new()?.run_app(&mut app)?;
    app.screen.map(|mut screen| screen.painter.destroy())
}

struct App<Draw> {
    draw: Draw,
    screen: Result<Screen, Box<dyn Error>>,
}

/// In the order in which they must be dropped.
struct Screen {
    painter: egui_glow::Painter,
    input: egui_winit::State,
    context: PossiblyCurrentContext,
    surface: Surface<WindowSurface>,
    window: Window,
}

impl Screen {
    fn open(events: &ActiveEventLoop) -> Result<Self, Box<dyn Error>> {
        let size = winit::dpi::LogicalSize::new(800, 600);
        let attributes =
            Window::default_attributes().with_title("example viewer").with_inner_size(size);
        let (window, config) = DisplayBuilder::new()
            .with_window_attributes(Some(attributes))
            .build(events, Default::default(), |configs| {
                configs.min_by_key(GlConfig::num_samples).expect("a display offers some")
            })?;
        let (window, display) = (window.ok_or("no window was made")?, config.display());
        let attributes = window.build_surface_attributes(Default::default())?;
        // SAFETY: the window outlives its surface, and the context is current when GL is loaded.
        let (surface, context, gl) = unsafe {
            let surface = display.create_window_surface(&config, &attributes)?;
            let context =
                display.create_context(&config, &ContextAttributesBuilder::new().build(None))?;
            let context = context.make_current(&surface)?;
            (
                surface,
                context,
                glow::Context::from_loader_function_cstr(|name| display.get_proc_address(name)),
            )
        };
        let painter = egui_glow::Painter::new(gl.into(), "", None, false)?;
        let input = egui_winit::State::new(
            Default::default(),
            Default::default(),
            events,
            None,
            None,
            None,
        );
        input.egui_ctx().set_fonts(fonts());
        Ok(Self { painter, input, context, surface, window })
    }

    fn paint(&mut self, draw: impl FnMut(&mut egui::Ui)) -> glutin::error::Result<()> {
        let egui = self.input.egui_ctx().clone();
        let mut output = egui.run_ui(self.input.take_egui_input(&self.window), draw);
        let (scale, size) = (output.pixels_per_point, self.window.inner_size().into());
        let shapes = egui.tessellate(output.shapes, scale);
        self.window.resize_surface(&self.surface, &self.context);
        self.painter.paint_and_update_textures(size, scale, &shapes, &mut output.textures_delta);
        self.surface.swap_buffers(&self.context)
    }
}

fn fonts() -> egui::FontDefinitions {
    let (mut fonts, name) = (egui::FontDefinitions::empty(), "sans".to_owned());
    let data = egui::FontData::from_static(ttf_noto_sans::REGULAR);
    fonts.font_data.insert(name.clone(), std::sync::Arc::new(data));
    fonts.families.insert(egui::FontFamily::Proportional, vec![name]);
    fonts
}

impl<Draw: FnMut(&mut egui::Ui)> ApplicationHandler for App<Draw> {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        self.screen = Screen::open(events).inspect_err(|_| events.exit());
    }

    fn new_events(&mut self, events: &ActiveEventLoop, cause: StartCause) {
        if matches!(cause, StartCause::Init | StartCause::ResumeTimeReached { .. }) {
            self.screen.iter().for_each(|screen| screen.window.request_redraw());
            events.set_control_flow(ControlFlow::wait_duration(Duration::from_millis(33)));
        }
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Ok(screen) = &mut self.screen else { return };
        match event {
            WindowEvent::CloseRequested => events.exit(),
            WindowEvent::RedrawRequested => {
                if let Err(error) = screen.paint(&mut self.draw) {
                    self.screen = Err(error.into());
                    events.exit();
                }
            }
            event => _ = screen.input.on_window_event(&screen.window, &event),
        }
    }
}
