//! The stage, with all that is over its pictures, painted onto one canvas.
//!
//! It copies the elements that are on the page, with their computed styles, so the style sheet stays the one place
//! that says how a mark looks.

use super::browser::{document, get, object, window};
use super::lab::Lab;
use glam::DVec2;
use js_sys::Array;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d as Context, Element, HtmlCanvasElement, NodeList, Path2d};

fn elements(list: Result<NodeList, JsValue>) -> Vec<Element> {
    list.map_or(Vec::new(), |list| Array::from(&list).iter().map(JsCast::unchecked_into).collect())
}

/// Its corner and its size.
fn place(element: &Element) -> (DVec2, DVec2) {
    let rect = element.get_bounding_client_rect();
    (DVec2::new(rect.left(), rect.top()), DVec2::new(rect.width(), rect.height()))
}

fn bounds(lab: &Lab) -> (DVec2, DVec2) {
    let corners = elements(lab.root.query_selector_all(".pane"))
        .iter()
        .map(place)
        .map(|(at, size)| (at, at + size))
        .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
    let (min, max) = corners.unwrap_or_default();
    (min, (max - min).max(DVec2::ONE))
}

pub struct Snapshot {
    pub canvas: HtmlCanvasElement,
    context: Context,
}

impl Snapshot {
    /// As large as fits into `room`.
    pub fn new(lab: &Lab, room: DVec2) -> Result<Snapshot, JsValue> {
        let canvas: HtmlCanvasElement = document().create_element("canvas")?.unchecked_into();
        let size = bounds(lab).1;
        let size = (size * (room / size).min_element()).round().max(DVec2::ONE);
        canvas.set_width(size.x as u32);
        canvas.set_height(size.y as u32);
        let context = canvas.get_context_with_context_options("2d", &object("willReadFrequently", true))?;
        Ok(Snapshot { canvas, context: context.ok_or(JsValue::NULL)?.unchecked_into() })
    }

    fn size(&self) -> DVec2 {
        DVec2::new(self.canvas.width().into(), self.canvas.height().into())
    }

    pub fn pixels(&self) -> Result<Vec<u8>, JsValue> {
        Ok(self.context.get_image_data(0.0, 0.0, self.size().x, self.size().y)?.data().0)
    }

    pub fn paint(&self, lab: &Lab) -> Result<(), JsValue> {
        let (c, (corner, size)) = (&self.context, bounds(lab));
        let scale = self.size() / size;
        c.reset_transform()?;
        c.set_fill_style_str("white");
        c.fill_rect(0.0, 0.0, self.size().x, self.size().y);
        c.set_transform(scale.x, 0.0, 0.0, scale.y, -corner.x * scale.x, -corner.y * scale.y)?;
        c.set_text_align("center");
        c.set_text_baseline("middle");
        c.set_line_join("round");
        for pane in elements(lab.root.query_selector_all(".pane")) {
            let (at, size) = place(&pane);
            let parts = "canvas, path, circle, text, .divider, .captions span, .handle:not([hidden])";
            for part in elements(pane.query_selector_all(parts)) {
                c.save();
                c.begin_path();
                c.rect(at.x, at.y, size.x, size.y);
                c.clip();
                let painted = self.part(&part, at, scale.x);
                c.restore();
                painted?;
            }
        }
        Ok(())
    }

    fn part(&self, part: &Element, pane: DVec2, scale: f64) -> Result<(), JsValue> {
        let (c, style) = (&self.context, window().get_computed_style(part)?.ok_or(JsValue::NULL)?);
        let css = |name: &str| style.get_property_value(name).unwrap_or_default();
        let number = |text: &str| js_sys::parse_float(text);
        let attribute = |name: &str| number(&part.get_attribute(name).unwrap_or_default());
        let (tag, text) = (part.local_name(), part.text_content().unwrap_or_default());
        c.set_font(&["font-weight", "font-size", "font-family"].map(css).join(" "));

        if ["canvas", "button", "span"].contains(&tag.as_str()) {
            let (at, size) = place(part);
            let middle = at + size / 2.0;
            let disc = |radius, color: &str| {
                c.set_fill_style_str(color);
                c.begin_path();
                c.arc(middle.x, middle.y, radius, 0.0, std::f64::consts::TAU).map(|()| c.fill())
            };
            match (tag.as_str(), part.class_list().contains("divider")) {
                ("canvas", _) => {
                    c.set_image_smoothing_enabled(get(part, "width").as_f64() > Some(size.x * scale));
                    c.draw_image_with_html_canvas_element_and_dw_and_dh(
                        part.unchecked_ref(),
                        at.x,
                        at.y,
                        size.x,
                        size.y,
                    )?;
                }
                ("span", _) => {
                    c.set_fill_style_str(&css("background-color"));
                    c.fill_rect(at.x, at.y, size.x, size.y);
                }
                (_, true) => c.fill_rect(middle.x - 1.0, at.y, 2.0, size.y),
                _ => {
                    let radius = if text.is_empty() { 8.5 } else { 13.5 };
                    disc(radius + 3.0, "white").and(disc(radius, &css("border-top-color")))?;
                }
            }
            c.set_fill_style_str(&css("color"));
            return c.fill_text_with_max_width(&text, middle.x, middle.y, size.x);
        }

        c.translate(pane.x, pane.y)?;
        let path = Path2d::new_with_path_string(&part.get_attribute("d").unwrap_or_default())?;
        if tag == "circle" {
            path.arc(attribute("cx"), attribute("cy"), attribute("r"), 0.0, std::f64::consts::TAU)?;
        }
        c.set_line_width(number(&css("stroke-width")));
        c.set_line_cap(&css("stroke-linecap"));
        c.set_line_dash(
            &css("stroke-dasharray").split(',').map(|length| JsValue::from(number(length))).collect::<Array>(),
        )?;
        c.set_fill_style_str(&css("fill"));
        c.set_stroke_style_str(&css("stroke"));
        let order = if tag == "path" { ["fill", "stroke"] } else { ["stroke", "fill"] };
        for paint in order.into_iter().filter(|paint| css(paint) != "none") {
            c.set_global_alpha(number(&css("opacity")) * number(&css(&format!("{paint}-opacity"))));
            match (tag == "text", paint == "fill") {
                (true, true) => c.fill_text(&text, attribute("x"), attribute("y"))?,
                (true, false) => c.stroke_text(&text, attribute("x"), attribute("y"))?,
                (false, true) => c.fill_with_path_2d(&path),
                (false, false) => c.stroke_with_path(&path),
            }
        }
        Ok(())
    }
}
