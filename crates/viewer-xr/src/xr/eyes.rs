//! The swapchains that a headset's pictures are drawn in.

use std::num::NonZeroU32;

use openxr as xr;
use serde_json::{Value, json};
use tugcad_editor::Scene;

use super::runtime::with_depth;
use super::{Runtime, STEREO, Session, isometry};
use crate::draw::Eye;
use crate::gl::{Canvas, Gl};
use crate::workspace::Workspace;
use crate::{Error, Image};

/// A screenshot of eyes that are fewer pixels high than this is drawn again, larger.
const LEGIBLE_HEIGHT: u32 = 750;

struct Chain {
    /// One on each of the swapchain's textures, so they go first.
    canvases: Vec<Canvas>,
    swapchain: xr::Swapchain<xr::OpenGL>,
}

impl Chain {
    fn new(session: &Session, gl: &Gl, size: [u32; 2], format: u32) -> Result<Self, Error> {
        let attachment = match format {
            Canvas::DEPTH_FORMAT => xr::SwapchainUsageFlags::DEPTH_STENCIL_ATTACHMENT,
            _ => xr::SwapchainUsageFlags::COLOR_ATTACHMENT | xr::SwapchainUsageFlags::TRANSFER_SRC,
        };
        let swapchain = session.create_swapchain(&xr::SwapchainCreateInfo {
            create_flags: xr::SwapchainCreateFlags::EMPTY,
            usage_flags: attachment
                | xr::SwapchainUsageFlags::TRANSFER_DST
                | xr::SwapchainUsageFlags::SAMPLED,
            format,
            sample_count: 1,
            width: size[0],
            height: size[1],
            face_count: 1,
            array_size: 1,
            mip_count: 1,
        })?;
        let textures = swapchain.enumerate_images()?.into_iter().map(NonZeroU32::new);
        gl.activate()?;
        let canvases = textures.map(|texture| {
            let texture =
                texture.ok_or_else(|| Error::OpenXr("a swapchain has no texture".into()))?;
            Canvas::on_texture(gl, texture, size, format)
        });
        Ok(Self { canvases: canvases.collect::<Result<_, _>>()?, swapchain })
    }

    /// Lends the next image to `draw`.
    fn fill(
        &mut self,
        gl: &Gl,
        draw: impl FnOnce(&Canvas) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let index = self.swapchain.acquire_image()?;
        self.swapchain.wait_image(xr::Duration::INFINITE)?;
        // A runtime may have made a context of its own current.
        gl.activate()?;
        draw(&self.canvases[index as usize])?;
        Ok(self.swapchain.release_image()?)
    }

    fn image(&self) -> xr::SwapchainSubImage<'_, xr::OpenGL> {
        let [width, height] = self.canvases[0].size.map(|side| side as i32);
        let whole = xr::Rect2Di { offset: <_>::default(), extent: xr::Extent2Di { width, height } };
        xr::SwapchainSubImage::new().swapchain(&self.swapchain).image_rect(whole)
    }
}

pub struct Eyes {
    gl: Gl,
    /// For each eye, its colour and perhaps its depth.
    chains: Vec<(Chain, Option<Chain>)>,
    last_views: Vec<xr::View>,
}

impl Eyes {
    pub fn new(
        runtime: &Runtime,
        session: &Session,
        gl: &Gl,
        resolution: f32,
    ) -> Result<Self, Error> {
        let formats = session.enumerate_swapchain_formats()?;
        // In a linear format the compositor would brighten pictures that are sRGB already.
        if !formats.contains(&Canvas::FORMAT) {
            return Err(Error::OpenXr("the runtime takes no sRGB pictures".into()));
        }
        let has_depth = runtime.takes_depth && formats.contains(&Canvas::DEPTH_FORMAT);
        let views = runtime.instance.enumerate_view_configuration_views(runtime.system, STEREO)?;
        let chains = views.iter().map(|view| {
            let size = [
                (view.recommended_image_rect_width, view.max_image_rect_width),
                (view.recommended_image_rect_height, view.max_image_rect_height),
            ]
            .map(|(side, longest)| ((side as f32 * resolution) as u32).max(16).min(longest));
            // Depth only makes reprojection better, so a runtime that fails at it goes without.
            let depth = has_depth.then(|| Chain::new(session, gl, size, Canvas::DEPTH_FORMAT).ok());
            Ok((Chain::new(session, gl, size, Canvas::FORMAT)?, depth.flatten()))
        });
        let chains = chains.collect::<Result<_, Error>>()?;
        Ok(Self { gl: gl.clone(), chains, last_views: Vec::new() })
    }

    /// Draws the prepared scene for each eye, and copies the left one to the workspace's mirror.
    pub fn draw(
        &mut self,
        views: &[xr::View; 2],
        scene: &Scene,
        workspace: &mut Workspace,
        read_back: bool,
    ) -> Result<Option<Image>, Error> {
        let mut images = Vec::new();
        for (side, ((color, depth), view)) in self.chains.iter_mut().zip(views).enumerate() {
            let pose = isometry(view.pose);
            let eye = |height| Eye::in_room(&pose, tangents(view), height, &scene.model_to_room);
            color.fill(&self.gl, |canvas| {
                workspace.draw_eye(scene, &eye(canvas.size[1]), canvas)?;
                if side == 0 {
                    canvas.copy_to(workspace.mirror(), [0, 0], workspace.mirror().size);
                }
                if read_back && canvas.size[1] >= LEGIBLE_HEIGHT {
                    images.push(canvas.read());
                }
                Ok(())
            })?;
            if let Some(depth) = depth {
                depth.fill(&self.gl, |canvas| {
                    workspace.renderer.copy_depth_to(canvas);
                    Ok(())
                })?;
            }
            if read_back && images.len() == side {
                let size = color.canvases[0].size;
                self.gl.activate()?;
                let larger =
                    Canvas::new(&self.gl, size.map(|it| it * (LEGIBLE_HEIGHT / size[1] + 2)))?;
                workspace.draw_eye(scene, &eye(larger.size[1]), &larger)?;
                images.push(larger.read());
            }
        }
        self.last_views = views.into();
        Ok(images.into_iter().reduce(|left, right| left.beside(&right)))
    }

    /// Gives `submit` what the compositor is told of the pictures that were drawn last.
    pub fn with_pictures<T>(
        &self,
        submit: impl FnOnce(&[xr::CompositionLayerProjectionView<'_, xr::OpenGL>]) -> T,
    ) -> T {
        let info = |depth: &Chain| xr::sys::CompositionLayerDepthInfoKHR {
            ty: xr::sys::CompositionLayerDepthInfoKHR::TYPE,
            next: std::ptr::null(),
            sub_image: depth.image().into_raw(),
            min_depth: 0.0,
            max_depth: 1.0,
            near_z: Eye::ROOM_DEPTHS[0] as f32,
            far_z: Eye::ROOM_DEPTHS[1] as f32,
        };
        let depths: Vec<_> =
            self.chains.iter().map(|(_, depth)| depth.as_ref().map(info)).collect();
        let mut pictures = Vec::new();
        for (((color, _), view), depth) in self.chains.iter().zip(&self.last_views).zip(&depths) {
            let picture = xr::CompositionLayerProjectionView::new().pose(view.pose).fov(view.fov);
            let picture = picture.sub_image(color.image());
            pictures.push(match depth {
                Some(depth) => with_depth(picture, depth),
                None => picture,
            });
        }
        submit(&pictures)
    }

    pub fn has_depth(&self) -> bool {
        self.chains.iter().all(|(_, depth)| depth.is_some())
    }

    pub fn describe(&self) -> Value {
        let views = self.last_views.iter();
        views.map(|view| json!({"pose": isometry(view.pose), "tangents": tangents(view)})).collect()
    }
}

/// To the left, right, bottom and top edge of the view.
fn tangents(xr::View { fov, .. }: &xr::View) -> [f64; 4] {
    [fov.angle_left, fov.angle_right, fov.angle_down, fov.angle_up]
        .map(|angle| f64::from(angle).tan())
}
