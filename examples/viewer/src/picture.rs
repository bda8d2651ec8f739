//! Draws meshes with a depth buffer of its own. A real host would upload them to its renderer.

use egui::{Align2, Color32, ColorImage, FontId, Pos2, Rect, TextureHandle, Ui, Vec2, pos2};
use nalgebra::{Matrix4, Point3, Rotation3, Vector3};
use tugcad::inspect::Entity;
use tugcad::{Mesh, Model, Part};

const BACKGROUND: Color32 = Color32::from_gray(236);
const LIT: [f32; 3] = [1.0, 0.62, 0.1];

/// A parallel projection onto an area of the window.
#[derive(Clone, PartialEq)]
pub struct Camera {
    pub area: Rect,
    center: Point3<f64>,
    /// How much of the model the area's shorter side spans.
    span: f64,
    yaw: f64,
    pitch: f64,
}

impl Default for Camera {
    fn default() -> Self {
        Self { area: Rect::ZERO, center: Point3::origin(), span: 1.0, yaw: -0.6, pitch: -1.05 }
    }
}

impl Camera {
    pub fn fit(&mut self, model: &Model) {
        let corners = || model.parts().iter().flat_map(Part::bounds).map(Point3::from);
        if let Some((low, high)) =
            corners().reduce(|a, b| a.inf(&b)).zip(corners().reduce(|a, b| a.sup(&b)))
        {
            (self.center, self.span) = (nalgebra::center(&low, &high), 1.2 * (high - low).norm());
        }
    }

    pub fn turn(&mut self, pixels: Vec2) {
        self.yaw += f64::from(pixels.x) / 150.0;
        self.pitch += f64::from(pixels.y) / 150.0;
    }

    /// The origin and the direction of the line of sight through a pixel.
    pub fn ray(&self, pixel: Pos2) -> (Point3<f64>, Vector3<f64>) {
        let offset = pixel - self.area.center();
        let across = Vector3::new(offset.x.into(), (-offset.y).into(), 0.0) / self.scale();
        let to_world = self.view().inverse();
        (
            self.center + to_world * (across + Vector3::z() * 9.0 * self.span),
            to_world * -Vector3::z(),
        )
    }

    fn view(&self) -> Rotation3<f64> {
        Rotation3::new(Vector3::x() * self.pitch) * Rotation3::new(Vector3::z() * self.yaw)
    }

    fn scale(&self) -> f64 {
        f64::from(self.area.size().min_elem()) / self.span
    }

    /// From a part's own frame to the area's pixels, with z toward the eye.
    fn projection(&self, part: &Part) -> Matrix4<f32> {
        let middle = Vector3::new(self.area.width(), self.area.height(), 0.0).cast() / 2.0;
        let seen = self.view().to_homogeneous()
            * Matrix4::from(part.placement()).append_translation(&-self.center.coords);
        let flip = Vector3::new(1.0, -1.0, 1.0) * self.scale();
        seen.append_nonuniform_scaling(&flip).append_translation(&middle).cast()
    }
}

#[derive(Default)]
pub struct Picture {
    /// With what it shows.
    drawn: Option<(TextureHandle, Camera, Vec<u128>, Vec<Entity>)>,
}

impl Picture {
    pub fn show(
        &mut self,
        ui: &Ui,
        camera: &Camera,
        model: Option<&Model>,
        lit: &[Entity],
        status: &str,
    ) {
        let parts =
            || model.iter().flat_map(|model| model.parts()).filter(|part| !part.is_hidden());
        let place = |part: &Part| {
            part.placement()
                .as_flattened()
                .iter()
                .fold(0, |all: u128, x| all.rotate_left(7) ^ u128::from(x.to_bits()))
        };
        let meshes: Vec<_> = parts().map(|part| part.mesh_id() ^ place(part)).collect();
        self.drawn.take_if(|(_, seen, ids, entities)| {
            seen != camera || *ids != meshes || entities != lit
        });
        let (texture, ..) = self.drawn.get_or_insert_with(|| {
            let mut canvas = Canvas::new(camera.area.size());
            for part in parts() {
                let color = part.color().unwrap_or([0.6, 0.68, 0.78]);
                canvas.draw(&part.mesh(), &camera.projection(part), color, Color32::from_gray(30));
            }
            for entity in lit {
                let nearer = camera.projection(entity.part()).append_translation(&Vector3::z());
                canvas.draw(&entity.mesh(), &nearer, LIT, Color32::from_rgb(230, 90, 0));
            }
            let texture = ui.ctx().load_texture("model", canvas.image, Default::default());
            (texture, camera.clone(), meshes, lit.to_vec())
        });
        let (area, painter) = (camera.area, ui.painter());
        painter.image(
            texture.id(),
            area,
            Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0)),
            Color32::WHITE,
        );
        let corner = area.left_bottom() + Vec2::new(12.0, -12.0);
        painter.text(
            corner,
            Align2::LEFT_BOTTOM,
            status,
            FontId::proportional(18.0),
            Color32::BLACK,
        );
    }
}

struct Canvas {
    image: ColorImage,
    depths: Vec<f32>,
}

impl Canvas {
    fn new(size: Vec2) -> Self {
        let [width, height] = [size.x, size.y].map(|side| side.max(1.0) as usize);
        Self {
            image: ColorImage::filled([width, height], BACKGROUND),
            depths: vec![f32::MIN; width * height],
        }
    }

    fn draw(&mut self, mesh: &Mesh, projection: &Matrix4<f32>, color: [f32; 3], ink: Color32) {
        let project =
            |point: &[f32; 3]| <[f32; 3]>::from(projection.transform_point(&(*point).into()));
        let points: Vec<_> = mesh.positions.iter().map(project).collect();
        let light = Vector3::new(-0.3, -0.6, 0.74);
        for corners in &mesh.triangles {
            let normal = projection.transform_vector(&mesh.normals[corners[0] as usize].into());
            let shade = 0.45 + 0.55 * normal.normalize().dot(&light).max(0.0);
            let [r, g, b] = color.map(|channel| (255.0 * channel * shade) as u8);
            self.fill(corners.map(|corner| points[corner as usize]), Color32::from_rgb(r, g, b));
        }
        for ends in mesh.edges.iter().flat_map(|points| points.windows(2)) {
            let [from, to] = [project(&ends[0]), project(&ends[1])];
            let steps = (to[0] - from[0]).hypot(to[1] - from[1]).clamp(1.0, 4000.0).ceil();
            for share in (0..=steps as u16).map(|step| f32::from(step) / steps) {
                let [x, y, z] = [0, 1, 2].map(|axis| from[axis] + share * (to[axis] - from[axis]));
                // A little nearer, so that an edge wins over the faces beside it.
                self.plot(x, y, z + 2.0, ink);
            }
        }
    }

    fn fill(&mut self, [a, b, c]: [[f32; 3]; 3], color: Color32) {
        let span = |axis: usize| {
            let (low, high) =
                (a[axis].min(b[axis]).min(c[axis]), a[axis].max(b[axis]).max(c[axis]));
            low as usize..self.image.resolution()[axis].min(high as usize + 1)
        };
        let area = |p: [f32; 3], q: [f32; 3], x: f32, y: f32| {
            (q[0] - p[0]) * (y - p[1]) - (q[1] - p[1]) * (x - p[0])
        };
        let (whole, columns, rows) = (area(a, b, c[0], c[1]), span(0), span(1));
        for y in rows.map(|row| row as f32 + 0.5) {
            for x in columns.clone().map(|column| column as f32 + 0.5) {
                let (u, v) = (area(b, c, x, y) / whole, area(c, a, x, y) / whole);
                if u >= 0.0 && v >= 0.0 && u + v <= 1.0 {
                    self.plot(x, y, u * a[2] + v * b[2] + (1.0 - u - v) * c[2], color);
                }
            }
        }
    }

    fn plot(&mut self, x: f32, y: f32, depth: f32, color: Color32) {
        let [width, height] = self.image.resolution();
        if (0.0..width as f32).contains(&x) && (0.0..height as f32).contains(&y) {
            let pixel = y as usize * width + x as usize;
            if depth > self.depths[pixel] {
                (self.depths[pixel], self.image.pixels_mut()[pixel]) = (depth, color);
            }
        }
    }
}
