//! Elements as values. The page is described anew after each change, and only what differs is sent to the browser,
//! so focus, scrolling and drags survive. Text is only ever set as text.

use super::browser::document;
use std::borrow::Cow;
use wasm_bindgen::prelude::*;
use web_sys::{DomParser, Element, HtmlElement, HtmlInputElement, SupportedType};

const SVG_TAGS: [&str; 5] = ["svg", "g", "path", "circle", "text"];

#[derive(Default)]
pub struct Node {
    /// A tag with classes, as in `button.primary`. It is empty for a text node.
    selector: &'static str,
    attributes: Vec<(Cow<'static, str>, String)>,
    children: Vec<Node>,
    text: String,
    markup: &'static str,
    shown: Option<web_sys::Node>,
}

pub fn el(selector: &'static str) -> Node {
    Node { selector, ..Node::default() }
}

impl From<String> for Node {
    fn from(text: String) -> Node {
        Node { text, ..Node::default() }
    }
}

impl From<&str> for Node {
    fn from(text: &str) -> Node {
        text.to_string().into()
    }
}

/// `None` keeps its place as an empty text, so that the elements after it are still matched with their old selves.
impl<T: Into<Node>> From<Option<T>> for Node {
    fn from(node: Option<T>) -> Node {
        node.map(Into::into).unwrap_or_default()
    }
}

impl Node {
    pub fn attr(mut self, name: impl Into<Cow<'static, str>>, value: impl ToString) -> Node {
        self.attributes.push((name.into(), value.to_string()));
        self
    }

    pub fn flag(self, name: &'static str, on: bool) -> Node {
        if on { self.attr(name, "") } else { self }
    }

    pub fn with(mut self, child: impl Into<Node>) -> Node {
        self.children.push(child.into());
        self
    }

    pub fn with_all(mut self, children: impl IntoIterator<Item = Node>) -> Node {
        self.children.extend(children);
        self
    }

    /// Gives the flag `name` to everything in it that has `attribute`.
    pub fn flag_all(&mut self, attribute: &(Cow<'static, str>, String), name: &'static str) {
        if self.attributes.contains(attribute) {
            self.attributes.push((name.into(), String::new()));
        }
        self.children.iter_mut().for_each(|child| child.flag_all(attribute, name));
    }

    /// HTML that is compiled into the program. Its lifetime keeps users' text out.
    pub fn markup(self, markup: &'static str) -> Node {
        Node { markup, ..self }
    }

    /// Makes the browser show this inside `parent`, in place of `old`.
    pub fn patch(&mut self, old: Option<Node>, parent: &web_sys::Node) -> Result<(), JsValue> {
        let mut old = old.unwrap_or_default();
        let shown = match old.shown.take() {
            Some(shown) if old.selector == self.selector && old.markup == self.markup => shown,
            stale => {
                let fresh = self.create()?;
                parent.insert_before(&fresh, stale.as_ref())?;
                stale.map(|stale| parent.remove_child(&stale)).transpose()?;
                old = Node::default();
                fresh
            }
        };
        if self.text != old.text {
            shown.set_node_value(Some(&self.text));
        }

        let mut old_children = old.children.into_iter();
        for child in &mut self.children {
            child.patch(old_children.next(), &shown)?;
        }
        for gone in old_children.filter_map(|child| child.shown) {
            shown.remove_child(&gone)?;
        }
        self.set_attributes(&old.attributes, shown.unchecked_ref())?; // After the children: a select needs its options.
        self.shown = Some(shown);
        Ok(())
    }

    fn create(&self) -> Result<web_sys::Node, JsValue> {
        let (tag, classes) = self.selector.split_once('.').unwrap_or((self.selector, ""));
        let element = match tag {
            "" => return Ok(document().create_text_node("").into()),
            _ if SVG_TAGS.contains(&tag) => document().create_element_ns(Some("http://www.w3.org/2000/svg"), tag)?,
            _ => document().create_element(tag)?,
        };
        if !classes.is_empty() {
            element.set_attribute("class", &classes.replace('.', " "))?;
        }
        if !self.markup.is_empty() {
            let body = DomParser::new()?.parse_from_string(self.markup, SupportedType::TextHtml)?.body();
            while let Some(child) = body.as_ref().and_then(|body| body.first_child()) {
                element.append_child(&child)?;
            }
        }
        Ok(element.into())
    }

    fn set_attributes(&self, old: &[(Cow<'static, str>, String)], element: &Element) -> Result<(), JsValue> {
        for (name, _) in old.iter().filter(|(name, _)| self.attributes.iter().all(|(kept, _)| kept != name)) {
            element.remove_attribute(name)?;
        }
        for attribute @ (name, value) in &self.attributes {
            match &**name {
                // People change this one too. What they are typing is left alone.
                "value" if !self.selector.starts_with("progress") => {
                    let input: &HtmlInputElement = element.unchecked_ref();
                    let is_typing =
                        || ["text", "number"].contains(&&*input.type_()) && element.matches(":focus").unwrap_or(false);
                    if input.value() != *value && !(old.contains(attribute) && is_typing()) {
                        input.set_value(value);
                    }
                }
                _ if old.contains(attribute) => {}
                // A host page's content security policy may forbid the attribute, and still allows this.
                "style" => element.unchecked_ref::<HtmlElement>().style().set_css_text(value),
                _ => element.set_attribute(name, value)?,
            }
        }
        Ok(())
    }
}
