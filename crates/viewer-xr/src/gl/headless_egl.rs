//! A context that needs no display, from EGL.

use std::rc::Rc;

use glutin::api::egl::{device::Device, display::Display};
use glutin::config::{Config, ConfigSurfaceTypes, ConfigTemplateBuilder};
use glutin::context::NotCurrentContext;
use glutin::prelude::*;

use super::Gl;
use super::context::create_context;
use crate::Error;

struct Surfaceless(glutin::api::egl::context::PossiblyCurrentContext);

impl Surfaceless {
    fn activate(&self) -> glutin::error::Result<()> {
        if self.0.is_current() { Ok(()) } else { self.0.make_current_surfaceless() }
    }
}

impl Drop for Surfaceless {
    fn drop(&mut self) {
        // While an EGL context is current, this thread cannot open a window with GLX.
        self.0.make_not_current_in_place().ok();
    }
}

impl Gl {
    /// A context with no window, on the first EGL device that gives one.
    pub fn headless() -> Result<Self, Error> {
        let on_device = |device: Device| {
            // SAFETY: no native display is passed, so there is none to outlive.
            let display = unsafe { Display::with_device(&device, None) }.map_err(Error::opengl)?;
            let template =
                ConfigTemplateBuilder::new().with_surface_type(ConfigSurfaceTypes::empty());
            // SAFETY: the template names no native window.
            let configs = unsafe { display.find_configs(template.build()) };
            let config = configs.map_err(Error::opengl)?.next();
            let config = Config::Egl(config.ok_or_else(|| Error::opengl("EGL has no format"))?);
            let NotCurrentContext::Egl(context) = create_context(&config, None)? else {
                return Err(Error::opengl("EGL made a context of another kind"));
            };
            let context = Surfaceless(context.make_current_surfaceless().map_err(Error::opengl)?);
            Ok(Self::load(&display, Rc::new(move || context.activate())))
        };
        let devices = Device::query_devices();
        let mut outcome = Err(Error::opengl("EGL lists no device"));
        for device in devices.map_err(|cause| Error::OpenGl(format!("no EGL device ({cause})")))? {
            outcome = outcome.or_else(|_| on_device(device));
        }
        outcome
    }
}
