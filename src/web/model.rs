//! Everything that the page shows: the state, its frame, and the few things that no link holds.

use super::browser::window;
use super::check::Check;
use super::desk::Desk;
use super::files::Pile;
use super::predict::Round;
use super::sharing::Sharing;
use super::showing::{Quality, Showing};
use super::viewport::Viewport;
use crate::choice::{Switch, choices};
use crate::engine::{Frame, Picture};
use crate::image::{Image, Rect};
use crate::lesson::{self, Explanation, Handle, Overlay};
use crate::render::Fragment;
use crate::state::{Compare, Key, Settings, State, Tour, Ui, VERSUS};
use crate::trace::pace::Progress;
use crate::trace::{Pen, Shape, Tone};
use glam::{IVec2, Vec2};
use std::rc::Rc;

/// Between the two pictures of `compare=side`, in CSS pixels.
pub const GAP: f32 = 8.0;

const NARROW: f32 = 440.0;

/// In place of a side: the pane of the first picture's twin.
pub const TWIN: usize = 2;

choices! {
    /// A box over the page. Its name is the `data-do` that opens it.
    Dialog {
        Share = "share", "Share", "A link, a QR code, and HTML for a course page.";
        Export = "export", "Export", "A picture, an animation, or this page as one file.";
        Tours = "tours", "Tours", "Walk through a lecture's views, or make your own.";
        Gallery = "gallery", "Lessons", "All the lessons, in pictures.";
        Keys = "keys", "Keys", "What each key does.";
    }
}

impl Dialog {
    pub fn name(self) -> &'static str {
        self.choice().name
    }
}

pub struct Model {
    pub desk: Rc<Desk>,
    /// The latest that was asked for. While a slow frame is drawn, it is ahead of what is showing.
    pub state: State,
    pub showing: Showing,
    pub progress: Option<Progress>,
    /// Counts the frames.
    pub serial: u64,

    /// About the latest change.
    pub errors: Vec<String>,
    pub notices: Vec<String>,
    pub dismissed: Vec<String>,
    /// The files that are being fetched.
    pub loading: Vec<String>,
    /// When Play was pressed, which tells one run of the player from the next.
    pub playing: Option<f64>,
    /// In a comparison, the controls and the panel are the second picture's.
    edits_second: bool,
    pub search: String,
    pub dialog: Option<Dialog>,
    pub sharing: Sharing,
    /// How far an export has come.
    pub exporting: Option<String>,
    /// The state's, unpacked.
    pub tour: Option<Tour>,
    /// The packed tours that the browser keeps.
    pub drafts: Vec<String>,
    /// By lesson, those that have been drawn.
    pub thumbnails: Vec<Rc<Image>>,
    pub round: Option<Round>,
    pub check: Option<Check>,
    /// What leaving `ui=present` goes back to.
    pub ui_before: Ui,
    /// When presenting, the pseudocode is hidden if there is room for it, and shown if there is not.
    pub flips_code: bool,
    /// A narrow header shows all its buttons.
    pub shows_more: bool,
    /// A phone or a presentation shows all the lesson's.
    pub shows_switches: bool,
    pub dropping: bool,
    pub pile: Pile,
    /// The polygon under the pointer, in the picture or anywhere else that it is drawn or named.
    pub hovered: Option<usize>,
    /// What is shown in place of the first picture's explanation.
    pub preview: Option<Explanation>,
    /// The room for the pictures, in CSS pixels.
    pub room: Vec2,
    pub home: String,
    pub is_page: bool,
    /// It is the page, and in no iframe.
    pub is_alone: bool,
}

impl Model {
    pub fn new(desk: Rc<Desk>, home: String, is_page: bool) -> Model {
        let showing = Showing::placeholder(&lesson::start(), &mut desk.engine.borrow_mut());
        Model {
            desk,
            state: lesson::start(),
            showing,
            progress: None,
            serial: 0,
            errors: Vec::new(),
            notices: Vec::new(),
            dismissed: Vec::new(),
            loading: Vec::new(),
            playing: None,
            edits_second: false,
            search: String::new(),
            dialog: None,
            sharing: Sharing::default(),
            exporting: None,
            tour: None,
            drafts: Vec::new(),
            thumbnails: Vec::new(),
            round: None,
            check: None,
            ui_before: Ui::Full,
            flips_code: false,
            shows_more: false,
            shows_switches: false,
            dropping: false,
            pile: Pile::default(),
            hovered: None,
            preview: None,
            room: Vec2::ZERO,
            home,
            is_page,
            is_alone: is_page && super::messages::parent().is_none(),
        }
    }

    pub fn take(&mut self, state: State) {
        let tour = state.settings().tour;
        if tour != self.state.settings().tour {
            self.tour = tour.and_then(|tour| Tour::named(&tour).ok());
        }
        self.state = state;
    }

    /// Of the tour's current view, from 0.
    pub fn view_index(&self) -> usize {
        (self.state.settings().view as usize).min(self.tour.as_ref().map_or(1, |tour| tour.views.len())) - 1
    }

    /// Takes a new frame, if there is one, and lays it out as the state says.
    pub fn show(&mut self, showing: Option<Showing>) {
        if let Some(showing) = showing {
            let are_final = [self.showing.quality, showing.quality] == [Quality::Final; 2];
            self.notices.extend(showing.frame.sameness(self.frame()).filter(|_| are_final));
            (self.showing, self.preview) = (showing, None);
            self.serial += 1;
            let notices = self.frame().notices();
            self.dismissed.retain(|text| notices.contains(text));
            self.edit(self.side());
        }
        self.showing.look(&self.state);
    }

    /// The handles stay where they are, or the pixel's own would always be under the pointer.
    pub fn preview(&mut self, of: Option<(IVec2, Explanation)>) {
        self.preview = of.map(|(pixel, mut explanation)| {
            explanation.marks.push(Shape::Pixel(pixel).mark(Tone::Now, Pen::Bold));
            Explanation { handles: self.showing.sides[0].explanation.handles.clone(), ..explanation }
        });
        self.serial += 1;
    }

    pub fn frame(&self) -> &Frame {
        &self.showing.frame
    }

    /// A placeholder has nothing to say.
    pub fn frame_notices(&self) -> Vec<String> {
        if self.showing.quality == Quality::Stale { Vec::new() } else { self.frame().notices() }
    }

    pub fn settings(&self) -> &Settings {
        &self.frame().first.settings
    }

    /// One side's settings as they were last asked for, from which a gesture goes on.
    pub fn asked(&self, side: usize) -> Settings {
        if side == 1 { self.state.second().settings() } else { self.state.settings() }
    }

    /// 0 for the first picture, and 1 for the second.
    pub fn picture(&self, side: usize) -> &Picture {
        self.frame().second.as_ref().filter(|_| side == 1).unwrap_or(&self.frame().first)
    }

    /// The side that the controls and the panel are about.
    pub fn side(&self) -> usize {
        usize::from(self.edits_second && self.frame().second.is_some())
    }

    pub fn edit(&mut self, side: usize) {
        self.edits_second = side == 1;
    }

    pub fn active(&self) -> &Picture {
        self.picture(self.side())
    }

    pub fn explanation(&self, side: usize) -> &Explanation {
        self.preview.as_ref().unwrap_or(&self.showing.sides[side % TWIN].explanation)
    }

    /// The number of steps on the active side, once it is known.
    pub fn count(&self) -> Option<u64> {
        self.showing.sides[self.side()].count
    }

    pub fn inspected(&self) -> Option<(IVec2, &[Fragment])> {
        let pixel = lesson::inspected(&self.active().settings)?;
        Some((pixel, &self.showing.sides[self.side()].history))
    }

    /// The name under which a control sets `key`, and its value now.
    pub fn control(&self, key: &Key) -> (String, String) {
        match self.side() {
            1 if key.group.draws() => (format!("{VERSUS}{}", key.name), self.state.second().get(key).into()),
            _ => (key.name.into(), self.state.get(key).into()),
        }
    }

    /// The name under which a drag or a step in one picture sets a key. It moves both, unless they already differ.
    pub fn shared(&self, name: &str, side: usize) -> String {
        let differs = side == 1 && self.state.versus().any(|key| key.name == name);
        format!("{}{name}", if differs { VERSUS } else { "" })
    }

    /// The side that each pane of the stage shows.
    pub fn panes(&self) -> Vec<usize> {
        match self.settings().compare {
            Compare::Side => vec![0, 1],
            Compare::Off if self.explanation(0).twin.is_some() => vec![0, TWIN],
            _ => vec![self.side()],
        }
    }

    /// The pane shows a space other than the frame's, and its viewport is onto its image's pixels.
    pub fn has_own_space(&self, side: usize) -> bool {
        side == TWIN
            && self.explanation(0).twin.as_ref().is_some_and(|twin| matches!(twin.overlay, Overlay::Own { .. }))
    }

    /// The size of what a pane shows, in the units of its viewport.
    pub fn extent(&self, side: usize) -> IVec2 {
        if self.has_own_space(side) { self.image(side).size() } else { self.picture(side).settings.size }
    }

    pub fn handles(&self, side: usize) -> &[Handle] {
        match self.explanation(side).twin.as_ref().filter(|_| side == TWIN).map(|twin| &twin.overlay) {
            None => &self.explanation(side).handles,
            Some(Overlay::Own { handles, .. }) => handles,
            Some(Overlay::Numbers { .. }) => &[],
        }
    }

    /// The panes across and down. On a phone, a lesson's second picture goes under the first, to be large enough to read.
    pub fn grid(&self) -> IVec2 {
        let is_stacked = self.panes() == [0, TWIN] && (1.0..NARROW).contains(&self.room.x);
        if is_stacked { IVec2::new(1, 2) } else { IVec2::new(self.panes().len() as i32, 1) }
    }

    pub fn viewport(&self, side: usize) -> Viewport {
        let (grid, gaps) = (self.grid().as_vec2(), GAP * (self.grid() - 1).as_vec2());
        let room = (self.room - gaps) / grid;
        let mut viewport = Viewport::new(&self.picture(side).settings, room);
        if self.has_own_space(side) {
            // It is not magnified, and keeps its proportions whatever the frame's are.
            let size = self.image(side).size().as_vec2();
            let scale = (room.max(Vec2::ONE) / size).min_element();
            viewport = Viewport { size: size * scale, scale, origin: Vec2::ZERO, ..viewport };
        }
        viewport.corner = match (self.panes().len(), side) {
            (1, _) => (self.room - viewport.size) / 2.0,
            _ if grid.y > 1.0 => {
                Vec2::new((room.x - viewport.size.x) / 2.0, if side == 0 { 0.0 } else { room.y + GAP })
            }
            (_, 0) => Vec2::new(room.x - viewport.size.x, 0.0),
            _ => Vec2::new(room.x + GAP, 0.0),
        }
        .round();
        viewport
    }

    /// The image of a pane.
    pub fn image(&self, side: usize) -> &Rc<Image> {
        let twin = self.explanation(0).twin.as_ref().filter(|_| side == TWIN).map(|twin| &twin.image);
        twin.or(self.checked_image().filter(|_| side == 0)).unwrap_or(self.frame_image(side))
    }

    pub fn frame_image(&self, side: usize) -> &Rc<Image> {
        self.frame().comparison.overlay.as_ref().unwrap_or(&self.picture(side).drawn.image)
    }

    pub fn excerpt(&self, side: usize) -> (Rect, i32) {
        self.viewport(side).excerpt(self.image(side).size(), window().device_pixel_ratio() as f32)
    }
}
