//! When someone opens or chooses a model, the keys that must change with it for the model to be seen.
//!
//! A link or a script gets exactly the state that it asks for. Only the page's controls and opened files come here.

use std::collections::HashSet;
use std::rc::Rc;

use glam::{DVec2, DVec3, IVec2, Vec3};

use super::{Lesson, stage, textured};
use crate::choice::Switch;
use crate::geometry::Mesh;
use crate::image::{Rect, Rgba};
use crate::import::{Library, Name, OWN_TEXTURE, Shaping};
use crate::render::{Drawing, Job};
use crate::scene::effects::Drives;
use crate::scene::{Camera, Projection, Scene, Solid, exhibits};
use crate::shade::Shading;
use crate::state::{Change, Group, Key, Settings, State};
use crate::texture::{Mapper, Mapping};

/// The keys that say what is in view.
const CAMERA: [&str; 7] = ["eye", "target", "fov", "near", "far", "observer", "observer-target"];

/// A model with more triangles is framed by the sphere around it, so that the page does not stall.
const MOST_TRIANGLES: usize = 200_000;

/// The share of the frame's width or height that a framed model takes up.
const FILL: f64 = 0.85;

/// A built-in model that reaches farther from its centre is too large for the lessons' lights and planes.
const LARGEST_RADIUS: f64 = 3.0;

/// From the model towards the eye: other sides to try, for a model that is seen edge-on or from its culled side.
const SIDES: [DVec3; 3] = [DVec3::new(0.5, 0.9, 1.0), DVec3::new(1.0, 0.3, 0.3), DVec3::new(-0.5, -0.9, -1.0)];

/// `state`, which has a new model, with that model in view and under the pixel that the steps follow.
pub fn with_new_model(state: &State, library: &mut Library) -> State {
    let (s, defaults) = (state.settings(), State::new(state.schema));
    let state = match Solid::named(&s.model) {
        None => set(state, [("fit", "on"), ("zoom", "1"), ("center", "")]),
        Some(_) if s.model == defaults.settings().model && Lesson::of(state).chapter.is_some() => {
            return restored(state);
        }
        // Parts can be dragged only where they were made.
        Some(solid) if s.model == defaults.settings().model || !exhibits::parts(solid).is_empty() => {
            state.taking(&defaults, |key| key.name == "fit")
        }
        Some(_) => {
            let mesh = outline(&s, library);
            let is_too_large = ball(&mesh).1 > LARGEST_RADIUS && !is_in_view(state, &mesh);
            if is_too_large { set(state, [("fit", "on")]) } else { state.clone() }
        }
    };
    framed(&recolored(&retextured(&state, library), library), library)
}

/// A lesson's own model gets back the view that the lesson has for it.
fn restored(state: &State) -> State {
    let (s, defaults) = (state.settings(), State::new(state.schema));
    state.taking(&defaults, |key| match key.name {
        "fit" | "pixel" => true,
        "color" => s.color == Rgba::hex(0xffffff),
        "shading" => s.shading == Shading::Flat && defaults.settings().shading == Shading::Unlit,
        name => CAMERA.contains(&name),
    })
}

/// `state` with its own camera if that suits its model, or else the lesson's, or else a new one.
pub fn framed(state: &State, library: &mut Library) -> State {
    let (s, defaults) = (state.settings(), State::new(state.schema));
    let (mesh, usual) = (outline(&s, library), state.taking(&defaults, |key| CAMERA.contains(&key.name)));
    let is_as_made = |s: &Settings| (s.model.clone(), s.fit, s.model_up);
    let state = if is_as_made(&s) == is_as_made(&defaults.settings()) && !is_whole(&s, &mesh) {
        usual.taking(&defaults, |key| key.name == "pixel")
    } else {
        let known = [state.clone(), usual].into_iter().find(|state| is_in_view(state, &mesh));
        known.unwrap_or_else(|| observed(&aimed(state, &mesh)))
    };
    following(&state, &mesh, library)
}

/// Keys that the lesson does not take are left out.
fn set<'a, T: ToString>(state: &State, pairs: impl IntoIterator<Item = (&'a str, T)>) -> State {
    let taken = pairs.into_iter().filter(|(name, _)| Key::named(name).is_some_and(|key| state.schema.takes(key)));
    super::change(state, &taken.fold(Change::default(), |change, (name, value)| change.with(name, value))).state
}

/// A model's own textures need its own (u, v). In a lesson on textures, a model that has none gets the lesson's.
fn retextured(state: &State, library: &mut Library) -> State {
    let (s, usual) = (state.settings(), State::new(state.schema).settings());
    let Some(model) = library.model(&s.model) else { return state.clone() };
    if s.texture == OWN_TEXTURE && !model.materials.textures.is_empty() && model.has_uvs {
        return set(state, [("mapping", "uv")]);
    }
    let is_bare = s.texture == OWN_TEXTURE && Name::of_texture(&s.texture, &s.model).is_none();
    let state = match Name::of_texture(&usual.texture, &usual.model) {
        Some(Name::Source(_, name)) if is_bare && Lesson::of(state).chapter == textured::CHAPTER => {
            set(state, [("texture", name)])
        }
        _ => state.clone(),
    };
    let lacks_uvs = !model.has_uvs && s.mapping == Mapping::Uv && super::reads_uvs(&state.settings());
    if lacks_uvs { set(&state, [("mapping", "box")]) } else { state }
}

/// A lesson's tint would falsify a model's own colours, and with no light a model of one colour is a blank shape.
fn recolored(state: &State, library: &mut Library) -> State {
    let (s, usual_color) = (state.settings(), State::new(state.schema).settings().color);
    let Some(model) = library.model(&s.model) else { return state.clone() };
    let mut colors = model.mesh.vertices.iter().map(|vertex| (vertex.color, vertex.material));
    let first = colors.next();
    let has_texture = !model.materials.textures.is_empty() || Name::of_texture(OWN_TEXTURE, &s.model).is_some();
    let has_colors = (s.texture == OWN_TEXTURE && has_texture) || colors.any(|it| Some(it) != first);
    if has_colors && s.map == Drives::Color && s.color == usual_color {
        set(state, [("color", "ffffff")])
    } else if !has_colors && s.shading == Shading::Unlit && super::Textures::of(&s).names().next().is_none() {
        set(state, [("shading", "flat")])
    } else {
        state.clone()
    }
}

/// The model where it is in the world, with nothing that is slow to make. A fitted model is within the unit sphere,
/// which stands in for one that is huge or not yet loaded.
fn outline(s: &Settings, library: &mut Library) -> Rc<Mesh> {
    let mapper = Mapper { mapping: Mapping::Uv, cures_seam: true };
    let shaping = Shaping { mapper, smoothing: None, displacement: None, has_ground: false, ..stage::shaping(s) };
    let is_small = library.model(&s.model).is_some_and(|model| model.mesh.triangles.len() <= MOST_TRIANGLES);
    let mesh = (is_small || !s.fit).then(|| library.mesh(shaping)).flatten();
    mesh.unwrap_or_else(|| stage::placement(s).apply(Solid::Sphere.mesh()).into())
}

fn points(mesh: &Mesh) -> impl Iterator<Item = DVec3> {
    mesh.vertices.iter().map(|vertex| vertex.position.as_dvec3())
}

/// The centre of its box, and the distance from there to its farthest vertex.
fn ball(mesh: &Mesh) -> (DVec3, f64) {
    let (min, max) = mesh.bounds();
    let centre = min.as_dvec3().midpoint(max.as_dvec3());
    (centre, points(mesh).map(|point| point.distance(centre)).fold(0.0, f64::max))
}

fn job(s: &Settings, mesh: &Rc<Mesh>) -> Job {
    let plain = Settings { size: s.size, cull: s.cull, ..super::start().settings() };
    Job::new(Scene { mesh: mesh.clone(), ..stage::empty(s) }, stage::options(&plain, Drawing::Surfaces))
}

/// The frame's pixels in a coarse grid, and those of them that show a wanted triangle.
fn covered(s: &Settings, mesh: &Rc<Mesh>, is_wanted: impl Fn(usize) -> bool) -> (IVec2, Vec<IVec2>) {
    let small = job(s, mesh).shrunk((s.size.max_element() + 63) / 64);
    let landings = small.visible(small.options.rasterizer.frame, |_| true);
    let wanted = landings.into_iter().filter(|landing| is_wanted(landing.screen.id));
    (small.scene.view.size, wanted.map(|landing| landing.sample.pixel).collect())
}

fn coverage(s: &Settings, mesh: &Rc<Mesh>) -> f64 {
    let (size, pixels) = covered(s, mesh, |_| true);
    pixels.len() as f64 / f64::from(size.element_product())
}

/// Whether all of it is in the frustum, large, near the middle, and not edge-on.
fn is_whole(s: &Settings, mesh: &Rc<Mesh>) -> bool {
    let view = stage::camera(s).view(s.size);
    let in_ndc = |point: DVec3| {
        let clip = view.world_to_clip * point.extend(1.0);
        if clip.w > 0.0 { clip.truncate() / clip.w } else { DVec3::INFINITY }
    };
    let (min, max) = points(mesh).map(in_ndc).fold((DVec3::MAX, DVec3::MIN), |(min, max), p| (min.min(p), max.max(p)));
    let least_share = if Solid::named(&s.model).is_some() { 0.5 } else { 0.6 }; // Someone's own model is the subject.
    min.abs().max(max.abs()).max_element() <= 1.0
        && (max - min).truncate().max_element() >= 2.0 * least_share
        && min.midpoint(max).truncate().abs().max_element() <= 0.3
        && coverage(s, mesh) >= 0.09
}

/// A floor is made to be seen from on it, unless only its edges are drawn, and a street from near its projector.
fn is_in_view(state: &State, mesh: &Rc<Mesh>) -> bool {
    let s = &state.settings();
    let is_scenery = match Solid::named(&s.model) {
        Some(Solid::Floor | Solid::Plain) => !Lesson::of(state).options(s).draws_lines(),
        Some(Solid::Street | Solid::Fronts) => s.projector,
        _ => false,
    };
    is_whole(s, mesh) || (is_scenery && !s.fit && coverage(s, mesh) >= 0.25)
}

/// With a new camera, which looks from the same side unless the model shows little of itself there.
fn aimed(state: &State, mesh: &Rc<Mesh>) -> State {
    let s = state.settings();
    let sides = [stage::camera(&s).offset()].into_iter().chain(SIDES);
    let tried = sides.map(|side| aimed_from(state, mesh, side)).map(|state| (coverage(&state.settings(), mesh), state));
    let tried: Vec<_> = tried.collect();
    let most = tried.iter().map(|it| it.0).fold(0.0, f64::max);
    tried.into_iter().find(|it| it.0 >= 0.4 * most).map_or(state.clone(), |it| it.1)
}

fn aimed_from(state: &State, mesh: &Mesh, side: DVec3) -> State {
    let (s, (centre, radius), side) = (state.settings(), ball(mesh), side.normalize());
    let camera = Camera { eye: side.as_vec3(), target: Vec3::ZERO, ..stage::camera(&s) };
    let (to_view, slopes): (_, DVec2) = (camera.axes().transpose(), camera.half_window(1.0, s.size) * FILL);
    let distance_to_see = |point: DVec3| {
        let p = to_view * (point - centre);
        (p.truncate().abs() / slopes).max_element() + if s.projection == Projection::Perspective { p.z } else { 0.0 }
    };
    // Outside the model's sphere, the eye can go all the way round.
    let distance = points(mesh).map(distance_to_see).fold(1.3 * radius, f64::max);

    let scale = libm::pow(10.0, 2.0 - libm::log10(radius).floor());
    let short = |x: f64| ((x * scale).round() / scale + 0.0) as f32;
    let spelled = |point: DVec3| point.to_array().map(|x| short(x).to_string()).join(",");
    let near = if f64::from(s.near) < distance - radius { s.near } else { short(0.7 * (distance - radius)) };
    let far = if f64::from(s.far) > distance + radius { s.far } else { short(1.3 * (distance + radius)) };
    let camera = [("eye", spelled(centre + side * distance)), ("target", spelled(centre))];
    set(state, camera.into_iter().chain([("near", near.to_string()), ("far", far.to_string())]))
}

/// Where the second picture shows the camera in the world, its observer steps back as far as the camera has.
fn observed(state: &State) -> State {
    let (s, usual) = (state.settings(), State::new(state.schema).settings());
    let growth = s.eye.distance(s.target) / usual.eye.distance(usual.target);
    let has_own_subject = [Group::Spaces, Group::Graph].iter().any(|group| state.schema.groups.contains(group));
    if has_own_subject || growth <= 1.0 {
        return state.clone();
    }
    let moved = |point: Vec3| super::observer::spelled(s.target + (point - usual.target) * growth);
    set(state, [("observer", moved(usual.observer)), ("observer-target", moved(usual.observer_target))])
}

/// A pixel that shows nothing has no steps, and neither may one that shows a material with no texture.
fn following(state: &State, mesh: &Rc<Mesh>, library: &mut Library) -> State {
    let s = state.settings();
    let focus = Lesson::of(state).focus(&s).map(|(pixel, _)| pixel);
    let Some(followed) = focus.filter(|&pixel| Rect::of_size(s.size).contains(pixel)) else { return state.clone() };
    let own = library.materials(&s.model).filter(|_| s.texture == OWN_TEXTURE);
    let found = own.and_then(|own| {
        let is_textured = |triangle: usize| {
            let material = mesh.vertices[mesh.triangles[triangle][0] as usize].material;
            own.paints.get(material as usize).is_some_and(|paint| paint.texture.is_some())
        };
        pixel_on(&s, mesh, followed, is_textured)
    });
    let found = found.or_else(|| pixel_on(&s, mesh, followed, |_| true)).filter(|&pixel| pixel != followed);
    set(state, found.map(|pixel| ("pixel", format!("{},{}", pixel.x, pixel.y))))
}

/// `start` if it shows a wanted triangle, or else the nearest pixel that is well inside the wanted ones.
fn pixel_on(s: &Settings, mesh: &Rc<Mesh>, start: IVec2, is_wanted: impl Fn(usize) -> bool) -> Option<IVec2> {
    let job = job(s, mesh);
    let is_covered = |&pixel: &IVec2| {
        job.visible(Rect { min: pixel, max: pixel }, |_| true).iter().any(|it| is_wanted(it.screen.id))
    };
    if is_covered(&start) {
        return Some(start);
    }
    let (grid, mut cells) = covered(s, mesh, &is_wanted);
    let all: HashSet<IVec2> = cells.iter().copied().collect();
    let middle = |cell: IVec2| (2 * cell + 1) * s.size / (2 * grid);
    cells.sort_by_cached_key(|&cell| {
        let bare = Rect { min: cell - 2, max: cell + 2 }.pixels().filter(|near| !all.contains(near)).count();
        (bare, middle(cell).distance_squared(start))
    });
    cells.into_iter().take(8).map(middle).find(is_covered)
}
