//! Why a control would change neither the picture nor the steps, and what is said when one has changed nothing.
//!
//! `state/idle.rs` has the reasons that lie in the keys alone. Those here need the scene, or what the lesson follows.

use super::{Drawn, Engine, Frame, Picture};
use crate::choice::Switch;
use crate::geometry::Mesh;
use crate::import::{Asset, Name, OWN_TEXTURE};
use crate::lesson::{self, Steps, Textures};
use crate::render::Subject;
use crate::render::flat::fill::Fill;
use crate::scene::Solid;
use crate::scene::effects::{Bump, Drives, Outlining, Stylize};
use crate::scene::pitfalls::Pitfall;
use crate::shade::{self, Shading, Shown};
use crate::state::{Group, KEYS, Key, Renderer, Settings};
use crate::texture::Substance;

/// A finer mesh takes too long to test for every frame. The round built-in ones that are convex are known by name.
const MOST_TRIANGLES_TESTED: usize = 256;
const ROUND_AND_CONVEX: [Solid; 4] = [Solid::Sphere, Solid::Cylinder, Solid::Quadric, Solid::Superquadric];

/// These keys are not meant to change the picture.
pub(super) const ONLY_EXPLAIN: [&str; 5] = ["renderer", "half-plane", "snap", "chart", "node"];

/// No vertex is in front of any face, and each face is lit with its own normal.
fn is_convex(mesh: &Mesh) -> bool {
    let (min, max) = mesh.bounds();
    let is_outermost = |triangle: usize| {
        let (centre, normal) = mesh.face(triangle);
        mesh.corners(triangle).iter().all(|corner| corner.normal.dot(normal) > 0.999)
            && mesh.vertices.iter().all(|vertex| normal.dot(vertex.position - centre) <= 1e-5 * min.distance(max))
    };
    mesh.triangles.len() <= MOST_TRIANGLES_TESTED && (0..mesh.triangles.len()).all(is_outermost)
}

impl Engine {
    /// Whether the surface's colour comes from an image.
    fn has_image(&self, s: &Settings) -> bool {
        let has_own = || self.library.materials(&s.model).is_some_and(|own| !own.textures.is_empty());
        Textures::of(s).color.is_some() || (s.texture == OWN_TEXTURE && s.material == Substance::None && has_own())
    }

    fn is_convex(&self, s: &Settings) -> bool {
        let is_as_made = !s.ground && s.normal_matrix && s.tessellation >= 24 && s.pitfall == Pitfall::None;
        let mesh = self.library.find(&Name::Mesh(lesson::shaping(s)));
        (is_as_made && Solid::named(&s.model).is_some_and(|solid| ROUND_AND_CONVEX.contains(&solid)))
            || matches!(mesh, Some(Asset::Mesh(mesh)) if is_convex(mesh))
    }

    /// What is not so, and would have to be for `key` to matter to this picture.
    pub fn needed_by(&self, picture: &Picture, key: &Key) -> Need {
        let (s, lesson) = (&picture.settings, picture.lesson);
        let is_followed = matches!(lesson.steps, Steps::Pixel(fraction, _) if fraction.x >= 0.0);
        let is_taught = is_followed && lesson.switches.contains(&key.name);
        let stages = Stages { picture, has_image: self.has_image(s), is_followed };
        let of_scene = || match (key.group, key.name) {
            (Group::Texture, _) if picture.state.schema.groups.contains(&Group::Fill) && s.fill != Fill::Texture => {
                Some("the fill is a texture")
            }
            (_, "filter" | "wrap") => stages.sampling(),
            (_, "mapping" | "seam-cure") => stages.mapping(),
            (_, "interp") => stages.interpolation(),
            (_, "projector") => unless(stages.has_image || is_taught, TEXTURE),
            (_, "shading") if s.buffer != Shown::Normal => stages.color(),
            (_, "gamma") | (Group::Environment, _) => stages.color(),
            (_, "normal-interp") => None,
            (_, "stylize") | (Group::Procedural, _) if is_taught => None,
            (Group::Procedural, _) => stages.surface(),
            // With bumps, or with too little bias, any surface shades itself.
            (_, "shadow") if !is_followed && s.bump == Bump::Off && s.slope_bias >= 1.0 && self.is_convex(s) => {
                Some("there is a ground, or a model that can shade itself")
            }
            (Group::Light | Group::Material | Group::Shadows, _)
            | (_, "stylize" | "ramp" | "hatching" | "self-shadow") => stages.color().or(stages.light()),
            _ => None,
        };
        // A lesson's own steps or tables can show what the picture does not.
        let is_shown = match key.name {
            "interp" | "normal-interp" => is_taught,
            "tile-size" => picture.state.schema.groups.contains(&Group::Corners),
            _ => false,
        };
        s.needed_by(key.name).filter(|_| !is_shown).or_else(of_scene)
    }
}

/// It completes "… matters only when …".
type Need = Option<&'static str>;

const TEXTURE: &str = "there is a texture";

fn unless(is_so: bool, need: &'static str) -> Need {
    (!is_so).then_some(need)
}

/// For each stage of shading, what it would take for that stage to show.
struct Stages<'a> {
    picture: &'a Picture,
    has_image: bool,
    /// The steps follow one pixel's shading, and so show some of what the picture may not.
    is_followed: bool,
}

impl Stages<'_> {
    fn color(&self) -> Need {
        let is_shown = self.picture.settings.buffer == Shown::Color || self.is_followed;
        unless(is_shown, "the picture shows colours, and no other buffer")
    }

    fn surface(&self) -> Need {
        unless(self.picture.settings.shading != Shading::Wireframe, "the shading is not Wire")
    }

    fn light(&self) -> Need {
        let shows_each_shading = self.is_followed && self.picture.lesson.switches.contains(&"shading");
        let is_lit = ![Shading::Unlit, Shading::Wireframe].contains(&self.picture.settings.shading);
        unless(is_lit || shows_each_shading, "the shading is Flat, Gouraud or Phong")
    }

    fn interpolation(&self) -> Need {
        match self.picture.settings.buffer {
            _ if self.is_followed => None,
            Shown::Color => self.surface(),
            Shown::Depth | Shown::Id | Shown::Distortion | Shown::Overdraw => self.color(),
            Shown::Normal | Shown::Uv | Shown::Mip | Shown::Level => None,
        }
    }

    fn sampling(&self) -> Need {
        let s = &self.picture.settings;
        let image = if s.material == Substance::None { TEXTURE } else { "the material is not a solid one" };
        let drives_light = [Drives::Ka, Drives::Kd, Drives::Ks, Drives::Shininess].contains(&s.map);
        let light = self.light().filter(|_| drives_light && !self.is_followed);
        self.color().or(self.surface()).or(unless(self.has_image, image)).or(light)
    }

    fn mapping(&self) -> Need {
        let Picture { settings: s, lesson, program, .. } = self.picture;
        let has_other_use = s.bump != Bump::Off
            || s.stylize == Stylize::Hatch
            || s.outline == Outlining::Hull // A mapping splits vertices, and the hull is pushed out from those.
            || [Shown::Uv, Shown::Mip, Shown::Level, Shown::Distortion].contains(&s.buffer)
            || matches!(lesson.focus(s), Some((_, Subject::Mapping(_))))
            || program.listings().any(|listing| std::ptr::eq(listing, &shade::LISTING));
        self.sampling().or(unless(!s.projector, "the projector is off")).filter(|_| !has_other_use)
    }
}

impl Frame {
    /// What to say if one switch is all that has changed since `before`, and the picture has not. No rule foresees
    /// every such case: the rule for ties, for one, matters only if a pixel's centre is exactly on an edge.
    pub fn sameness(&self, before: &Frame) -> Option<String> {
        let pairs = || self.pictures().zip(before.pictures());
        let (new, old) = pairs().find(|(new, old)| new.state != old.state)?;
        let changed: Vec<&Key> = KEYS.iter().filter(|key| new.state.get(key) != old.state.get(key)).collect();
        let [key] = changed[..] else { return None };
        let draws = key.group.draws() && !ONLY_EXPLAIN.contains(&key.name) && new.state.schema == old.state.schema;
        let choice = |picture: &Picture| key.kind.choices().into_iter().find(|it| it.name == picture.state.get(key));
        let (now, then) = choice(new).zip(choice(old)).filter(|_| draws && self.notices() == before.notices())?;

        // A lesson's own switch may well be about the work, and then the picture is meant to stay.
        let is_own = new.lesson.switches.contains(&key.name);
        let is_same = |(a, b): (&Picture, &Picture)| {
            let [code, other_code] = [a, b].map(|it| it.program.listings().map(std::ptr::from_ref));
            let (a, b, is_finished) = (&a.drawn, &b.drawn, a.settings.step.is_none());
            is_finished && code.eq(other_code) && (!is_own || a.work == b.work) && looks_the_same(a, b)
        };
        let text = format!(
            "{}: in this view, the picture looks the same with {} as with {}.",
            key.label, now.label, then.label
        );
        pairs().all(is_same).then_some(text)
    }
}

/// The fast renderer rounds in its own ways, by up to 2/255.
fn looks_the_same(a: &Drawn, b: &Drawn) -> bool {
    let rounding = if [a.renderer, b.renderer].contains(&Renderer::Fast) { 2 } else { 0 };
    a.image.cells().iter().zip(b.image.cells()).all(|(a, &b)| a.distance(b) <= rounding)
}
