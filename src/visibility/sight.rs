//! What every method starts from: the polygons that are left after culling and clipping, and ways to draw them.

use super::Sink;
use crate::geometry::polygon::front_part;
use crate::geometry::{Depth, Mesh, ScreenTriangle, View};
use crate::image::Rect;
use crate::raster::Rasterizer;
use crate::trace::{Counter, Flow, Value, Watch, Work};
use glam::{DMat4, DVec2, DVec3, DVec4, IVec2};

pub struct Sight<'a> {
    pub mesh: &'a Mesh,
    pub view: View,
    /// In the mesh's order.
    pub triangles: &'a [ScreenTriangle],
    pub raster: Rasterizer,
    frustum: [DVec4; 6],
    planes_to_screen: DMat4,
}

/// One of the mesh's, with the triangles on the screen that cover its pixels.
#[derive(Clone, Copy)]
pub struct Polygon<'a> {
    pub id: usize,
    pub triangles: &'a [ScreenTriangle],
    sight: &'a Sight<'a>,
}

/// The line on the screen along which a plane cuts a polygon, and the side of it that a piece has.
#[derive(Clone, Copy)]
pub struct Cut {
    /// a·x + b·y + c is not negative where the polygon is in front of the plane.
    pub line: DVec3,
    pub keeps_front: bool,
}

impl Cut {
    /// The two pieces ask the very same question, so each pixel goes to exactly one of them.
    fn keeps(&self, pixel: IVec2) -> bool {
        (self.line.dot(centre(pixel).extend(1.0)) >= 0.0) == self.keeps_front
    }
}

pub fn centre(pixel: IVec2) -> DVec2 {
    pixel.as_dvec2() + 0.5
}

impl<'a> Sight<'a> {
    pub fn new(mesh: &'a Mesh, view: View, triangles: &'a [ScreenTriangle], raster: Rasterizer) -> Sight<'a> {
        Sight {
            mesh,
            view,
            triangles,
            raster,
            frustum: view.frustum(),
            planes_to_screen: Depth::planes_to_screen(view),
        }
    }

    pub fn polygons(&self) -> Vec<Polygon<'_>> {
        let of = |screen: &ScreenTriangle| self.mesh.polygon_of(screen.id);
        let groups = self.triangles.chunk_by(|a, b| of(a) == of(b));
        groups.map(|triangles| Polygon { id: of(&triangles[0]), triangles, sight: self }).collect()
    }

    /// The part of a convex polygon that is in the frustum.
    pub fn clip(&self, corners: Vec<DVec3>) -> Vec<DVec3> {
        self.frustum.iter().fold(corners, |corners, &plane| {
            let is_inside = corners.iter().all(|corner| plane.dot(corner.extend(1.0)) >= 0.0);
            if is_inside { corners } else { front_part(&corners, 0.0, plane) }
        })
    }

    /// For a step: polygon `id` or a piece of it, with these corners in the world.
    pub fn value(&self, id: usize, name: String, corners: Vec<DVec3>) -> Value {
        let corners = self.clip(corners).into_iter().map(|corner| self.view.place(corner).truncate().as_vec2().into());
        Value::Polygon { id, name, corners: corners.collect() }
    }
}

impl Watch for Polygon<'_> {
    fn watch(&self) -> Value {
        self.sight.value(self.id, self.sight.mesh.name(self.id), self.sight.mesh.outline(self.id).collect())
    }
}

impl Polygon<'_> {
    /// In the world, and within the frustum.
    pub fn corners(&self) -> Vec<DVec3> {
        self.sight.clip(self.sight.mesh.outline(self.id).collect())
    }

    pub fn bounds(&self) -> Rect {
        let boxes = self.triangles.iter().map(|screen| screen.triangle.bounds());
        let all = boxes.reduce(|a, b| Rect { min: a.min.min(b.min), max: a.max.max(b.max) });
        all.unwrap_or(self.sight.raster.frame).intersect(self.sight.raster.frame)
    }

    /// Where the plane of the polygon `by` cuts it.
    pub fn cut(&self, (by, keeps_front): (usize, bool)) -> Cut {
        let plane = self.sight.planes_to_screen * self.sight.mesh.plane(by);
        let line = plane.truncate() - plane.w * self.triangles[0].depth.plane; // With its own z = A·x + B·y + C.
        Cut { line: line / line.truncate().length().max(1e-9 * line.z.abs()).max(f64::MIN_POSITIVE), keeps_front }
    }

    /// Draws those of its pixels that are in `area` and that all `cuts` keep, with no steps.
    pub fn fill(&self, area: Rect, cuts: &[Cut], out: &mut dyn Sink, work: &mut Work) -> Flow {
        if out.takes(self, cuts) {
            return Flow::Continue(());
        }
        for screen in self.triangles {
            let raster = Rasterizer { frame: area.intersect(reach(screen, cuts)), ..self.sight.raster };
            raster.fill(&screen.triangle, &mut Work::default(), |sample, _| {
                if cuts.iter().all(|cut| cut.keeps(sample.pixel)) {
                    work.add(Counter::Fragments, 1);
                    out.write(screen, sample, work);
                }
                Flow::Continue(())
            })?;
        }
        Flow::Continue(())
    }
}

/// A box around the pixels of a triangle that `cuts` keep.
fn reach(screen: &ScreenTriangle, cuts: &[Cut]) -> Rect {
    if cuts.is_empty() {
        return screen.triangle.bounds();
    }
    let whole: Vec<DVec3> = screen.triangle.0.iter().map(|corner| corner.pixels().as_dvec2().extend(0.0)).collect();
    let kept = cuts.iter().fold(whole, |corners, cut| {
        let line = if cut.keeps_front { cut.line } else { -cut.line };
        front_part(&corners, 0.0, DVec4::new(line.x, line.y, 0.0, line.z + 0.01))
    });
    let (min, max) = kept.iter().fold((DVec3::splat(1e6), DVec3::splat(-1e6)), |(a, b), p| (a.min(*p), b.max(*p)));
    Rect { min: (min.truncate() - 0.51).ceil().as_ivec2(), max: (max.truncate() - 0.49).floor().as_ivec2() }
}
