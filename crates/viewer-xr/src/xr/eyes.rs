//! The two swapchains that a headset's pictures are drawn in.

use std::num::NonZeroU32;

use openxr as xr;
use serde_json::{Value, json};
use tugcad_editor::Scene;

use super::{Runtime, STEREO, Session, isometry};
use crate::draw::Eye;
use crate::gl::{Canvas, Gl};
use crate::workspace::Workspace;
use crate::{Error, Image};

struct Chain {
    /// One on each of the swapchain's textures, so they go first.
    canvases: Vec<Canvas>,
    swapchain: xr::Swapchain<xr::OpenGL>,
    size: [u32; 2],
    last_view: Option<xr::View>,
}

pub struct Eyes {
    gl: Gl,
    chains: Vec<Chain>,
}

impl Eyes {
    pub fn new(
        runtime: &Runtime,
        session: &Session,
        gl: &Gl,
        resolution: f32,
    ) -> Result<Self, Error> {
        // In a linear format the compositor would brighten pictures that are sRGB already.
        if !session.enumerate_swapchain_formats()?.contains(&Canvas::FORMAT) {
            return Err(Error::OpenXr("the runtime takes no sRGB pictures".into()));
        }
        let views = runtime.instance.enumerate_view_configuration_views(runtime.system, STEREO)?;
        let chains = views.iter().map(|view| {
            let size = [
                (view.recommended_image_rect_width, view.max_image_rect_width),
                (view.recommended_image_rect_height, view.max_image_rect_height),
            ]
            .map(|(side, longest)| ((side as f32 * resolution) as u32).max(16).min(longest));
            let swapchain = session.create_swapchain(&xr::SwapchainCreateInfo {
                create_flags: xr::SwapchainCreateFlags::EMPTY,
                usage_flags: xr::SwapchainUsageFlags::COLOR_ATTACHMENT
                    | xr::SwapchainUsageFlags::TRANSFER_DST
                    | xr::SwapchainUsageFlags::TRANSFER_SRC
                    | xr::SwapchainUsageFlags::SAMPLED,
                format: Canvas::FORMAT,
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
                Canvas::on_texture(gl, texture, size)
            });
            Ok(Chain {
                canvases: canvases.collect::<Result<_, _>>()?,
                swapchain,
                size,
                last_view: None,
            })
        });
        Ok(Self { gl: gl.clone(), chains: chains.collect::<Result<_, Error>>()? })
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
        for (side, (chain, view)) in self.chains.iter_mut().zip(views).enumerate() {
            let index = chain.swapchain.acquire_image()?;
            chain.swapchain.wait_image(xr::Duration::INFINITE)?;
            // A runtime may have made a context of its own current.
            self.gl.activate()?;
            let canvas = &chain.canvases[index as usize];
            let eye = Eye::in_room(
                &isometry(view.pose),
                tangents(view),
                chain.size[1],
                &scene.model_to_room,
            );
            workspace.renderer.draw(scene, &eye, canvas)?;
            if side == 0 {
                canvas.copy_to(workspace.mirror(), [0, 0], workspace.mirror().size);
            }
            images.extend(read_back.then(|| canvas.read()));
            chain.swapchain.release_image()?;
            chain.last_view = Some(*view);
        }
        Ok(images.into_iter().reduce(|left, right| left.beside(&right)))
    }

    /// What the compositor is told of the pictures that were drawn last.
    pub fn pictures(
        &self,
        views: &[xr::View; 2],
    ) -> Vec<xr::CompositionLayerProjectionView<'_, xr::OpenGL>> {
        let pictures = self.chains.iter().zip(views).map(|(chain, view)| {
            let [width, height] = chain.size.map(|side| side as i32);
            let whole =
                xr::Rect2Di { offset: <_>::default(), extent: xr::Extent2Di { width, height } };
            let image = xr::SwapchainSubImage::new().swapchain(&chain.swapchain).image_rect(whole);
            xr::CompositionLayerProjectionView::new().pose(view.pose).fov(view.fov).sub_image(image)
        });
        pictures.collect()
    }

    pub fn describe(&self) -> Value {
        let views = self.chains.iter().filter_map(|chain| chain.last_view);
        views
            .map(|view| json!({"pose": isometry(view.pose), "tangents": tangents(&view)}))
            .collect()
    }
}

/// To the left, right, bottom and top edge of the view.
fn tangents(xr::View { fov, .. }: &xr::View) -> [f64; 4] {
    [fov.angle_left, fov.angle_right, fov.angle_down, fov.angle_up]
        .map(|angle| f64::from(angle).tan())
}
