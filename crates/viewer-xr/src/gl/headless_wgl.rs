//! A context with nothing on the screen, on Windows, where WGL wants a window all the same.

use std::num::{NonZeroIsize, NonZeroU32};
use std::ptr::{null, null_mut};
use std::rc::Rc;

use glutin::config::ConfigTemplateBuilder;
use glutin::context::PossiblyCurrentContext;
use glutin::display::{Display, DisplayApiPreference};
use glutin::prelude::*;
use glutin::surface::{Surface, SurfaceAttributesBuilder, WindowSurface};
use raw_window_handle::{RawWindowHandle, Win32WindowHandle, WindowsDisplayHandle};
use windows_sys::Win32::System::LibraryLoader::GetModuleHandleW;
use windows_sys::Win32::UI::WindowsAndMessaging::{CreateWindowExW, DestroyWindow, WS_POPUP};

use super::Gl;
use super::context::create_context;
use crate::Error;

/// A window that is never shown. It is not winit's, whose event loop can be made only once.
struct HiddenWindow(Win32WindowHandle);

impl HiddenWindow {
    fn new() -> Result<Self, Error> {
        let class = windows_sys::w!("STATIC");
        // SAFETY: the class is one of the system's, and each null stands for "none" or "this one".
        let (program, window) = unsafe {
            let (program, none) = (GetModuleHandleW(null()), null_mut());
            let (name, data) = (null(), null());
            let window =
                CreateWindowExW(0, class, name, WS_POPUP, 0, 0, 1, 1, none, none, program, data);
            (program, window)
        };
        let window = NonZeroIsize::new(window as isize);
        let window = window.ok_or_else(|| Error::opengl(std::io::Error::last_os_error()))?;
        let mut handle = Win32WindowHandle::new(window);
        handle.hinstance = NonZeroIsize::new(program as isize);
        Ok(Self(handle))
    }
}

impl Drop for HiddenWindow {
    fn drop(&mut self) {
        // SAFETY: the window is this value's own, and its surface has been dropped.
        unsafe { DestroyWindow(self.0.hwnd.get() as _) };
    }
}

/// A context with what it draws on, in the order in which they must be dropped.
struct Hidden {
    context: PossiblyCurrentContext,
    surface: Surface<WindowSurface>,
    _window: HiddenWindow,
}

impl Hidden {
    fn activate(&self) -> glutin::error::Result<()> {
        if self.context.is_current() { Ok(()) } else { self.context.make_current(&self.surface) }
    }
}

impl Gl {
    /// A context with no window that shows.
    pub fn headless() -> Result<Self, Error> {
        let window = HiddenWindow::new()?;
        let handle = RawWindowHandle::Win32(window.0);
        let wgl = DisplayApiPreference::Wgl(Some(handle));
        // SAFETY: here and below, the window outlives all that is made for it.
        let display = unsafe { Display::new(WindowsDisplayHandle::new().into(), wgl) };
        let display = display.map_err(Error::opengl)?;
        let template = ConfigTemplateBuilder::new().compatible_with_native_window(handle).build();
        // SAFETY: as above.
        let config = unsafe { display.find_configs(template) }.map_err(Error::opengl)?.next();
        let config = config.ok_or_else(|| Error::opengl("WGL has no format"))?;
        let (attributes, side) =
            (SurfaceAttributesBuilder::<WindowSurface>::new(), NonZeroU32::MIN);
        // SAFETY: as above.
        let surface = unsafe {
            display.create_window_surface(&config, &attributes.build(handle, side, side))
        };
        let surface = surface.map_err(Error::opengl)?;
        let context = create_context(&config, Some(handle))?.make_current(&surface);
        let hidden = Hidden { context: context.map_err(Error::opengl)?, surface, _window: window };
        Ok(Self::load(&display, Rc::new(move || hidden.activate())))
    }
}
