//! The geometry lessons' view from outside: the scene, its axes, and the camera with its frustum and image plane.

use super::textured::{seen, twin_of};
use super::{Handle, Twin, stage};
use crate::geometry::{Mesh, View};
use crate::image::{Image, Rect, Rgba};
use crate::render::{Drawing, Fast, Job, Timeline};
use crate::scene::{Camera, Material, Projection, Scene};
use crate::shade::Shading;
use crate::state::Settings;
use crate::trace::{Mark, Pen, Shape, Tone};
use glam::{DMat4, DVec3, IVec2, Vec2, Vec3};
use std::rc::Rc;

/// The defaults of a geometry lesson: its own, and then these.
macro_rules! defaults {
    ($($name:literal = $value:literal),*) => {
        $crate::lesson::textured::defaults!($($name = $value,)* "fit" = "off", "background" = "dfe9f6", "ka" = "0.5",
            "kd" = "0.55", "ks" = "0.1")
    };
}
pub(super) use defaults;

pub const CHAPTER: Option<&str> = Some("Geometry");

/// For [`super::Steps::Pixel`]: the steps follow no pixel until one is chosen.
pub const NO_PIXEL: Vec2 = Vec2::NEG_ONE;

/// The colours of x, y and z.
pub const AXES: [Tone; 3] = [Tone::Bad, Tone::Good, Tone::Corner(2)];

const SIZE: IVec2 = IVec2::new(560, 504);
const PAPER: Rgba = Rgba::hex(0xffffff);

pub fn camera(s: &Settings) -> Camera {
    let (eye, target, distance) = (s.observer, s.observer_target, s.observer.distance(s.observer_target));
    Camera {
        eye,
        target,
        up: Vec3::Y,
        fov: 32.0,
        near: 0.1 * distance,
        far: 1e3 * distance,
        projection: Projection::Perspective,
    }
}

pub fn view(s: &Settings) -> View {
    camera(s).view(SIZE)
}

/// The inspected pixel's triangle, or else the one that the state names. An empty mesh has none.
pub fn triangle(timeline: &Timeline, named: u32) -> Option<usize> {
    let mesh = timeline.job.scene.unplaced.as_ref().unwrap_or(&timeline.job.scene.mesh);
    let followed = timeline.followed().map(|(surface, _)| surface.screen.id).filter(|&id| id < mesh.triangles.len());
    followed.or((named as usize).checked_rem(mesh.triangles.len()))
}

/// The parts of these segments that are in front of the near plane.
pub fn lines(view: &View, ends: impl IntoIterator<Item = [Vec3; 2]>) -> Shape {
    let in_front = |ends: [Vec3; 2]| {
        let [a, b] = ends.map(|end| view.to_clip(end));
        let (d_a, d_b) = (a.z + a.w, b.z + b.w);
        let cut = a.lerp(b, d_a / (d_a - d_b));
        (d_a.max(d_b) > 0.0)
            .then(|| [(a, d_a), (b, d_b)].map(|(end, d)| view.to_screen(if d > 0.0 { end } else { cut })))
    };
    Shape::Segments(ends.into_iter().filter_map(in_front).collect())
}

/// The sides of a polygon.
pub fn ring(corners: &[Vec3]) -> Vec<[Vec3; 2]> {
    (0..corners.len()).map(|i| [corners[i], corners[(i + 1) % corners.len()]]).collect()
}

/// Where a point is once it has been dragged to `to`, at the same distance from the eye.
pub fn dragged(view: &View, from: Vec3, to: Vec2) -> Vec3 {
    view.unplace(to.as_dvec2().extend(view.place(from.as_dvec3()).z)).as_vec3()
}

pub fn spelled(point: Vec3) -> String {
    format!("{:.3},{:.3},{:.3}", point.x, point.y, point.z)
}

/// The corners of the camera's picture, in a plane that is `distance` along its view.
pub fn window(camera: &Camera, size: IVec2, distance: f32) -> [Vec3; 4] {
    let half = camera.half_window(distance.into(), size).as_vec2();
    let corner = |x: f32, y: f32| camera.eye + camera.axes().as_mat3() * (half * Vec2::new(x, y)).extend(-distance);
    [corner(-1.0, 1.0), corner(1.0, 1.0), corner(1.0, -1.0), corner(-1.0, -1.0)]
}

pub struct Sketch {
    pub view: View,
    image: Image,
    pub marks: Vec<Mark>,
    handles: Vec<Handle>,
}

impl Sketch {
    /// `mesh` has the texture and the colour of `scene`, in a plain light that leaves no side dark.
    pub fn new(s: &Settings, scene: &Scene, mesh: Rc<Mesh>) -> Sketch {
        let plain = Settings { size: SIZE, shading: Shading::Gouraud, color: s.color, ..super::start().settings() };
        let plain = Settings { ka: Some(0.6), kd: Some(0.45), ks: Some(0.0), background: PAPER, ..plain };
        let empty = stage::empty(&plain);
        let own =
            scene.own.iter().map(|(it, texture)| (Material { color: it.color, ..empty.material }, texture.clone()));
        let scene = Scene { mesh, texture: scene.texture.clone(), own: own.collect(), view: view(s), ..empty };
        let (image, _) = Fast::default().draw(&Job::new(scene, stage::options(&plain, Drawing::Surfaces)));
        Sketch { view: view(s), image: Rc::unwrap_or_clone(image), marks: Vec::new(), handles: Vec::new() }
    }

    pub fn lines(&mut self, ends: impl IntoIterator<Item = [Vec3; 2]>, tone: Tone, pen: Pen) {
        self.marks.push(lines(&self.view, ends).mark(tone, pen));
    }

    pub fn label(&mut self, at: Vec3, side: Vec2, text: &str, tone: Tone) {
        self.marks.extend(seen(&self.view, at).map(|at| Shape::label(at, side, text).mark(tone, Pen::Bold)));
    }

    pub fn dot(&mut self, at: Vec3, tone: Tone) {
        self.marks.extend(seen(&self.view, at).map(|at| Shape::Dot(at).mark(tone, Pen::Bold)));
    }

    pub fn arrow(&mut self, from: Vec3, to: Vec3, name: &str, tone: Tone, pen: Pen) {
        let Some((from, to)) = seen(&self.view, from).zip(seen(&self.view, to)) else { return };
        let side = (to - from).normalize_or_zero() * if pen == Pen::Bold { 0.6 } else { 1.0 };
        self.marks.extend([Shape::Arrow(from, to), Shape::label(to, side, name)].map(|it| it.mark(tone, pen)));
    }

    pub fn handle(&mut self, key: &'static str, at: Vec3, tone: Tone) {
        self.handles.extend(seen(&self.view, at).map(|at| Handle { key, at, tone }));
    }

    /// Those of a space, which `m` takes to the world.
    pub fn axes(&mut self, m: DMat4, length: f64, names: [&str; 3], pen: Pen) {
        for ((axis, name), tone) in DVec3::AXES.into_iter().zip(names).zip(AXES) {
            let [from, to] = [DVec3::ZERO, axis * length].map(|end| m.transform_point3(end).as_vec3());
            self.arrow(from, to, name, tone, pen);
        }
    }

    /// The unit squares of the plane y = 0 of a space, wherever the model does not cover them.
    pub fn grid(&mut self, m: DMat4) {
        let point = |x: i32, z: i32| m.transform_point3(DVec3::new(x.into(), 0.0, z.into()) / 16.0).as_vec3();
        let pieces = (-3..=3).flat_map(|line| (-48..48).map(move |along| (16 * line, along)));
        let pieces = pieces.flat_map(|(i, k)| [[point(i, k), point(i, k + 1)], [point(k, i), point(k + 1, i)]]);
        let is_bare = |at: Vec2| Rect::of_size(SIZE).contains(at.as_ivec2()) && self.image[at.as_ivec2()] == PAPER;
        let bare: Vec<_> = pieces.filter(|[a, b]| seen(&self.view, a.midpoint(*b)).is_some_and(is_bare)).collect();
        self.lines(bare, Tone::Muted, Pen::Faint);
    }

    /// `place` takes the world to where it is drawn.
    pub fn frustum(&mut self, s: &Settings, place: impl Fn(Vec3) -> Vec3, pen: Pen) {
        let [near, far] = [s.near, s.far].map(|distance| window(&stage::camera(s), s.size, distance).map(&place));
        self.lines([ring(&far), (0..4).map(|i| [near[i], far[i]]).collect()].concat(), Tone::Ink, pen);
        self.lines(ring(&near), Tone::Ink, if pen == Pen::Faint { Pen::Thin } else { Pen::Bold });
    }

    /// The eye, with its lines to the near plane.
    pub fn eye(&mut self, s: &Settings, place: impl Fn(Vec3) -> Vec3) {
        if s.projection == Projection::Perspective {
            let near = window(&stage::camera(s), s.size, s.near);
            self.lines(near.map(|corner| [place(s.eye), place(corner)]), Tone::Muted, Pen::Thin);
        }
        self.dot(place(s.eye), Tone::Ink);
        self.label(place(s.eye), Vec2::new(-0.3, 1.3), "eye", Tone::Ink);
    }

    /// The camera's own picture, in a plane that is `distance` along its view. From behind, the model hides it.
    pub fn picture(&mut self, s: &Settings, job: &Job, distance: f32) {
        let small = job.shrunk((s.size.max_element() + 199) / 200);
        let picture = super::gallery::picture(&small);
        let corners @ [first, right, _, below] = window(&stage::camera(s), s.size, distance);
        let [a, b, c] = [first, right, below].map(|corner| self.view.to_homogeneous(corner));
        let to_picture = glam::Mat3::from_cols(b - a, c - a, a).inverse();
        let is_in_front = job.scene.view.distance(s.observer.as_dvec3()) < distance.into();
        for pixel in Rect::of_size(SIZE).pixels() {
            let on_plane = to_picture * (pixel.as_vec2() + 0.5).extend(1.0);
            if on_plane.min_element() > 0.0 && on_plane.x.max(on_plane.y) < on_plane.z {
                let texel =
                    (on_plane.truncate() / on_plane.z * picture.size().as_vec2()).as_ivec2().min(picture.size() - 1);
                let under = self.image[pixel];
                let cover = if is_in_front || under == PAPER { 0.9 } else { 0.0 };
                self.image[pixel] = Rgba::from_color(under.color().lerp(picture[texel].color(), cover));
            }
        }
        self.lines(ring(&corners), Tone::Corner(2), Pen::Thin);
    }

    /// What all but the pipeline show around their subject: the world's floor and axes, and the camera.
    pub fn surroundings(&mut self, s: &Settings, frustum: Pen) {
        self.grid(DMat4::IDENTITY);
        self.axes(DMat4::IDENTITY, 2.2, ["x", "y", "z"], Pen::Thin);
        self.frustum(s, |point| point, frustum);
        self.eye(s, |point| point);
    }

    pub fn twin(self, title: impl Into<String>) -> Option<Twin> {
        Some(twin_of(title, self.image.into(), self.marks, self.handles))
    }
}
