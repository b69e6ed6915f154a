//! The frame buffer onto the canvases, through `ImageData`.

use super::browser::{object, window};
use super::model::{Dialog, Model};
use crate::image::{Image, Rect, Rgba};
use crate::lesson::LESSONS;
use crate::state::Panel;
use glam::IVec2;
use wasm_bindgen::Clamped;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement, HtmlElement, ImageData, ShadowRoot};

/// From this many device pixels to one of the frame's, it does not show that some get one more than others.
const COARSE: f32 = 5.0;

/// A larger canvas takes the browser too long to make. From 4096², iOS refuses it.
const LARGEST_CANVAS: i32 = 3840 * 2160;

/// It remembers what it has done, so as not to do it again.
#[derive(Default)]
pub struct Painter {
    painted: Vec<Option<(u64, Rect, i32, i32)>>,
    scrolled_to: Option<(Panel, usize)>,
}

impl Painter {
    pub fn paint(&mut self, root: &ShadowRoot, model: &Model) -> Result<(), JsValue> {
        let (canvases, panes) = (root.query_selector_all(".pane canvas")?, model.panes());
        self.painted.resize(panes.len(), None);
        for (pane, side) in panes.into_iter().enumerate() {
            let Some(canvas) = canvases.item(pane as u32) else { continue };
            let (image, (part, shrink)) = (model.image(side), model.excerpt(side));
            // Stretched by 1.3, say, some pixels would be twice as wide as others, and look like aliasing. So the
            // picture is enlarged by a whole number, and the browser shrinks that smoothly.
            let scale = model.viewport(side).scale * window().device_pixel_ratio() as f32;
            let times = (scale - 0.01).ceil().clamp(1.0, COARSE) as i32;
            let fits = (part.size() / shrink).element_product() <= LARGEST_CANVAS / (times * times);
            let times = if scale < COARSE && fits { times } else { 0 };
            let wanted = Some((model.serial, part, shrink, times));
            if std::mem::replace(&mut self.painted[pane], wanted) == wanted {
                continue;
            }
            match (part.size() == image.size(), shrink) {
                (true, 1) => draw(canvas.unchecked_ref(), image, times)?,
                _ => draw(canvas.unchecked_ref(), &reduce(image, part, shrink), times)?,
            }
        }

        for (lesson, image) in LESSONS.iter().zip(&model.thumbnails).filter(|_| model.dialog == Some(Dialog::Gallery)) {
            let id = lesson.schema.id;
            if let Some(canvas) = root.query_selector(&format!("canvas[data-lesson={id}]:not([data-painted={id}])"))? {
                canvas.set_attribute("data-painted", id)?;
                draw(canvas.unchecked_ref(), image, (256 / image.size().x).max(1))?;
            }
        }

        let place = model.active().drawn.moment.as_ref().map(|moment| (model.settings().panel, moment.line));
        if std::mem::replace(&mut self.scrolled_to, place) != place {
            scroll_to_lit_line(root);
        }
        Ok(())
    }
}

/// Each new pixel is the mean of four of those that it stands for.
fn reduce(image: &Image, part: Rect, shrink: i32) -> Image {
    Image::from_fn(part.size() / shrink, |pixel| {
        let (first, half) = (part.min + pixel * shrink, shrink / 2);
        let four = [IVec2::ZERO, IVec2::X, IVec2::Y, IVec2::ONE].map(|corner| image[first + corner * half].0);
        Rgba(std::array::from_fn(|channel| (four.iter().map(|it| u16::from(it[channel])).sum::<u16>() / 4) as u8))
    })
}

/// Enlarged `times` times, or left for the browser to enlarge in blocks if that is 0.
fn draw(canvas: &HtmlCanvasElement, image: &Image, times: i32) -> Result<(), JsValue> {
    let (size, enlarged) = (image.size().as_dvec2(), image.size() * times.max(1));
    if (canvas.width(), canvas.height()) != (enlarged.x as u32, enlarged.y as u32) {
        canvas.set_width(enlarged.x as u32);
        canvas.set_height(enlarged.y as u32);
    }
    canvas.class_list().toggle_with_force("blocks", times == 0)?;
    let Some(context) = canvas.get_context_with_context_options("2d", &object("alpha", false))? else { return Ok(()) };
    let context: CanvasRenderingContext2d = context.unchecked_into();
    let view = ImageData::new_with_u8_clamped_array(Clamped(image.bytes()), image.size().x as u32)?;
    context.put_image_data(&view, 0.0, 0.0)?;
    if times > 1 {
        context.set_image_smoothing_enabled(false);
        context.draw_image_with_html_canvas_element_and_sw_and_sh_and_dx_and_dy_and_dw_and_dh(
            canvas,
            0.0,
            0.0,
            size.x,
            size.y,
            0.0,
            0.0,
            enlarged.x.into(),
            enlarged.y.into(),
        )?;
    }
    Ok(())
}

/// Only the listing scrolls: `scrollIntoView` would move the host page too.
fn scroll_to_lit_line(root: &ShadowRoot) -> Option<()> {
    let line: HtmlElement = root.query_selector(".source [aria-current]").ok()??.unchecked_into();
    let listing = line.closest(".source").ok()??;
    listing.set_scroll_top(line.offset_top() - listing.client_height() / 2);
    Some(())
}
