//! Finding the OpenXR runtime and its headset.
#![allow(unsafe_code)]

use openxr as xr;

use crate::Error;
use crate::gl::Screen;

pub struct Runtime {
    pub instance: xr::Instance,
    pub system: xr::SystemId,
    pub tracks_hands: bool,
    /// Whether it takes depth with each picture, to reproject by.
    pub takes_depth: bool,
}

impl Runtime {
    pub fn connect() -> Result<Self, Error> {
        let entry = loader().map_err(|it| Error::NoLoader(it.to_string()))?;
        let no_runtime = |result: xr::sys::Result| Error::NoRuntime(result.to_string());
        let offered = entry.enumerate_extensions().map_err(no_runtime)?;
        if !offered.khr_opengl_enable {
            let cause = "the active runtime cannot show OpenGL; use SteamVR, Monado or WiVRn";
            return Err(Error::OpenXr(cause.into()));
        }
        let mut extensions = xr::ExtensionSet::default();
        extensions.khr_opengl_enable = true;
        extensions.ext_hand_tracking = offered.ext_hand_tracking;
        extensions.khr_composition_layer_depth = offered.khr_composition_layer_depth;
        let application = xr::ApplicationInfo {
            application_name: "tugcad",
            api_version: xr::Version::new(1, 0, 0),
            ..Default::default()
        };
        let instance =
            entry.create_instance(&application, &extensions, &[], &()).map_err(no_runtime)?;
        let system = match instance.system(xr::FormFactor::HEAD_MOUNTED_DISPLAY) {
            Err(xr::sys::Result::ERROR_FORM_FACTOR_UNAVAILABLE) => {
                return Err(Error::NoHeadset(instance.properties()?.runtime_name));
            }
            system => system?,
        };
        let tracks_hands = instance.supports_hand_tracking(system).unwrap_or(false);
        Ok(Self {
            instance,
            system,
            tracks_hands,
            takes_depth: offered.khr_composition_layer_depth,
        })
    }

    /// A session that draws with the context of `screen`. Whoever holds the session must hold a
    /// clone of the screen's `Gl` for longer.
    pub fn create_session(
        &self,
        screen: &Screen,
    ) -> Result<(xr::Session<xr::OpenGL>, xr::FrameWaiter, xr::FrameStream<xr::OpenGL>), Error>
    {
        // OpenXR refuses a session unless this has been asked.
        self.instance.graphics_requirements::<xr::OpenGL>(self.system)?;
        let binding = screen.openxr_binding()?;
        // SAFETY: the handles are those of a live context, which `Headset` keeps past the session.
        Ok(unsafe { self.instance.create_session(self.system, &binding) }?)
    }
}

#[cfg(windows)]
fn loader() -> Result<xr::Entry, impl ToString> {
    xr::Entry::linked(&())
}

#[cfg(not(windows))]
fn loader() -> Result<xr::Entry, impl ToString> {
    // SAFETY: the library of this name is the Khronos loader, whose interface the crate follows.
    unsafe { xr::Entry::load(&()) }
}

/// A picture with its depth.
pub fn with_depth<'a>(
    picture: xr::CompositionLayerProjectionView<'a, xr::OpenGL>,
    depth: &'a xr::sys::CompositionLayerDepthInfoKHR,
) -> xr::CompositionLayerProjectionView<'a, xr::OpenGL> {
    let mut raw = picture.into_raw();
    raw.next = std::ptr::from_ref(depth).cast();
    // SAFETY: it was a valid picture, and what it now points to is borrowed for as long as it lives.
    unsafe { xr::CompositionLayerProjectionView::from_raw(raw) }
}

/// Asks the active OpenXR runtime for its headset, and names both.
pub fn probe_openxr() -> Result<String, Error> {
    let Runtime { instance, system, tracks_hands, .. } = Runtime::connect()?;
    let (runtime, headset) = (instance.properties()?, instance.system_properties(system)?);
    // SteamVR on Linux can hang in xrDestroyInstance.
    std::mem::forget(instance);
    let hands = if tracks_hands { "with" } else { "without" };
    Ok(format!(
        "{} {}: {}, {hands} hand tracking",
        runtime.runtime_name, runtime.runtime_version, headset.system_name
    ))
}
