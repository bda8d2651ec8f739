//! An OpenGL context for a window.

use std::num::NonZeroU32;
use std::rc::Rc;
use std::sync::Arc;

use glow::HasContext;
use glutin::config::{Config, ConfigTemplateBuilder};
use glutin::context::{
    ContextApi, ContextAttributesBuilder, GlProfile, NotCurrentContext, PossiblyCurrentContext,
    Version,
};
use glutin::display::GetGlDisplay;
use glutin::prelude::*;
use glutin::surface::{Surface, SwapInterval, WindowSurface};
use glutin_winit::{DisplayBuilder, GlWindow};
use raw_window_handle::{HasWindowHandle, RawWindowHandle};
use winit::event_loop::ActiveEventLoop;
use winit::window::{Window, WindowAttributes};

use super::{Activator, Gl};
use crate::Error;

/// A window's context with what it draws on, in the order in which they must be dropped.
struct Windowed {
    context: PossiblyCurrentContext,
    surface: Surface<WindowSurface>,
    window: Window,
}

/// A window that OpenGL draws in.
pub struct Screen {
    inner: Rc<Windowed>,
    pub gl: Gl,
}

impl Screen {
    pub fn open(events: &ActiveEventLoop, attributes: WindowAttributes) -> Result<Self, Error> {
        // The scene has its own depth and samples, and is copied here when it is finished.
        let template = ConfigTemplateBuilder::new().with_alpha_size(0).with_depth_size(0);
        let (window, config) = DisplayBuilder::new()
            .with_window_attributes(Some(attributes))
            .build(events, template, plainest)
            .map_err(Error::opengl)?;
        let window = window.ok_or_else(|| Error::Display("none was made".into()))?;
        let handle = window.window_handle().map_err(Error::opengl)?.as_raw();
        let attributes = window.build_surface_attributes(<_>::default()).map_err(Error::opengl)?;
        // SAFETY: `Windowed` keeps the window for as long as the surface.
        let surface = unsafe { config.display().create_window_surface(&config, &attributes) };
        let surface = surface.map_err(Error::opengl)?;
        let context = create_context(&config, Some(handle))?.make_current(&surface);
        let context = context.map_err(Error::opengl)?;
        let inner = Rc::new(Windowed { context, surface, window });
        let kept = inner.clone();
        let activate = move || match &kept.context {
            context if context.is_current() => Ok(()),
            context => context.make_current(&kept.surface),
        };
        Ok(Self { inner, gl: Gl::load(&config.display(), Rc::new(activate)) })
    }

    pub fn window(&self) -> &Window {
        &self.inner.window
    }

    pub fn size(&self) -> [u32; 2] {
        self.window().inner_size().into()
    }

    /// Whether [`present`](Self::present) waits for the monitor. A headset's frames must not.
    pub fn wait_for_monitor(&self, wait: bool) {
        let interval =
            if wait { SwapInterval::Wait(NonZeroU32::MIN) } else { SwapInterval::DontWait };
        // A driver without the choice still draws.
        self.inner.surface.set_swap_interval(&self.inner.context, interval).ok();
    }

    pub fn resize(&self) {
        self.window().resize_surface(&self.inner.surface, &self.inner.context);
    }

    pub fn present(&self) -> Result<(), Error> {
        self.inner.surface.swap_buffers(&self.inner.context).map_err(Error::opengl)
    }

    /// The native handles by which an OpenXR runtime shares this context.
    #[cfg(all(unix, not(target_vendor = "apple")))]
    pub fn openxr_binding(&self) -> Result<openxr::opengl::SessionCreateInfo, Error> {
        use glutin::config::{AsRawConfig, GetGlConfig, RawConfig};
        use glutin::context::{AsRawContext, RawContext};
        use glutin::display::{AsRawDisplay, RawDisplay};
        use glutin::platform::x11::X11GlConfigExt;
        use glutin::surface::{AsRawSurface, RawSurface};

        let Windowed { context, surface, .. } = &*self.inner;
        let config = context.config();
        let display = config.display().raw_display();
        match (display, config.raw_config(), surface.raw_surface(), context.raw_context()) {
            (
                RawDisplay::Glx(display),
                RawConfig::Glx(fb_config),
                RawSurface::Glx(drawable),
                RawContext::Glx(context),
            ) => Ok(openxr::opengl::SessionCreateInfo::Xlib {
                x_display: display.cast_mut(),
                visualid: config.x11_visual().map_or(0, |visual| visual.visual_id() as _),
                glx_fb_config: fb_config.cast_mut(),
                glx_drawable: drawable as _,
                glx_context: context.cast_mut(),
            }),
            _ => Err(Error::OpenXr("a headset needs GLX, which this X server lacks".into())),
        }
    }

    /// The native handles by which an OpenXR runtime shares this context.
    #[cfg(windows)]
    pub fn openxr_binding(&self) -> Result<openxr::opengl::SessionCreateInfo, Error> {
        // SAFETY: these are the documented signatures, and neither call has a precondition.
        #[link(name = "opengl32")]
        unsafe extern "system" {
            safe fn wglGetCurrentDC() -> isize;
            safe fn wglGetCurrentContext() -> isize;
        }
        match (wglGetCurrentDC(), wglGetCurrentContext()) {
            (0, _) | (_, 0) => Err(Error::OpenXr("a headset needs a WGL context".into())),
            (h_dc, h_glrc) => Ok(openxr::opengl::SessionCreateInfo::Windows { h_dc, h_glrc }),
        }
    }

    /// OpenXR has no binding for OpenGL on this system.
    #[cfg(target_vendor = "apple")]
    pub fn openxr_binding(&self) -> Result<openxr::opengl::SessionCreateInfo, Error> {
        Err(Error::OpenXr("headsets work on Linux and Windows only".into()))
    }
}

impl Gl {
    /// This system has no EGL.
    #[cfg(target_vendor = "apple")]
    pub fn headless() -> Result<Self, Error> {
        Err(Error::opengl("drawing with no window needs EGL"))
    }

    pub(super) fn load(display: &impl GlDisplay, context: Rc<Activator>) -> Self {
        // SAFETY: the context has just been made current, and the functions are its display's.
        let api = unsafe {
            let api =
                glow::Context::from_loader_function_cstr(|name| display.get_proc_address(name));
            // The shaders write sRGB themselves, so no framebuffer may encode it again.
            api.disable(glow::FRAMEBUFFER_SRGB);
            api
        };
        Self { api: Arc::new(api), context }
    }
}

fn plainest(configs: Box<dyn Iterator<Item = Config> + '_>) -> Config {
    configs
        .min_by_key(|config| (config.num_samples(), config.supports_transparency() == Some(true)))
        .expect("glutin reports an error rather than no configuration")
}

/// The newest of the versions that OpenXR runtimes ask for, and at least the 3.3 that is drawn with.
pub(super) fn create_context(
    config: &Config,
    window: Option<RawWindowHandle>,
) -> Result<NotCurrentContext, Error> {
    let create = |major, minor| {
        let attributes = ContextAttributesBuilder::new()
            .with_context_api(ContextApi::OpenGl(Some(Version::new(major, minor))))
            .with_profile(GlProfile::Core)
            .build(window);
        // SAFETY: the caller keeps the window, if there is one, for as long as the context.
        unsafe { config.display().create_context(config, &attributes) }
    };
    create(4, 5).or_else(|_| create(3, 3)).map_err(Error::opengl)
}
