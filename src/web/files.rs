//! Files that come in: dropped, picked, pasted or fetched.

use super::blobs::{Fetched, Opening};
use super::download::download;
use super::folders::Files;
use super::lab::Lab;
use super::request::{Origin, Request};
use super::tasks::{unless, until};
use super::{save, tours};
use crate::engine::{Arrival, DROPPED, file_name, unreadable};
use crate::image::Image;
use crate::import::{Age, Asset, Delivery, Entry, Opened, Purpose, Role, Waiting, base_name, is_named_as_picture};
use crate::state::Change;
use std::rc::Rc;
use web_sys::{Blob, Url};

/// What an element holds on to, so that a later drop can complete a model. A dropped file's bytes stay on the disk.
#[derive(Default)]
pub struct Pile {
    bundles: Vec<Bundle>,
    /// The model that has failed for want of a file, since the last one that opened.
    failed: Option<Bundle>,
    /// Those that came with no model, since then.
    loose: Files,
    /// The textures, and the models that have not been opened since the element came back.
    others: Vec<Kept>,
}

/// A model or a texture that was dropped, with all that it takes to open it again.
#[derive(Clone)]
pub struct Kept {
    pub role: Role,
    pub name: String,
    pub files: Files,
}

#[derive(Clone)]
struct Bundle {
    /// As the key `model` has it.
    name: String,
    waiting: Waiting,
    files: Files,
    has_dropped_files: bool,
}

impl Pile {
    fn keep(&mut self, bundle: Bundle, has_opened: bool) {
        if has_opened {
            self.bundles.retain(|other| other.name != bundle.name);
            self.others.retain(|other| (other.role, &other.name) != (Role::Model, &bundle.name));
            self.bundles.push(bundle);
            (self.failed, self.loose) = Default::default();
        } else {
            self.failed = Some(bundle);
        }
    }

    pub fn put(&mut self, kept: Kept) {
        self.others.retain(|other| (other.role, &other.name) != (kept.role, &kept.name));
        self.others.push(kept);
    }

    /// Of all that it can open again.
    pub fn names(&self, role: Role) -> impl Iterator<Item = &str> {
        let models = self.bundles.iter().filter(move |bundle| role == Role::Model && bundle.has_dropped_files);
        let others = self.others.iter().filter(move |other| other.role == role);
        models.map(|bundle| bundle.name.as_str()).chain(others.map(|other| other.name.as_str()))
    }

    /// Of a model's files, only those that it has looked for, unless some may be inside a zip.
    pub fn kept(&self) -> Vec<Kept> {
        let models = self.bundles.iter().filter(|bundle| bundle.has_dropped_files).map(
            |Bundle { name, waiting, files, .. }| {
                let is_used = |path: &str| {
                    path == waiting.path
                        || path.to_lowercase().ends_with(".zip")
                        || waiting.used.iter().any(|it| it == path)
                };
                let is_loose = files.iter().any(|(path, _)| *path == waiting.path);
                let files = files.iter().filter(|(path, _)| !is_loose || is_used(path)).cloned().collect();
                Kept { role: Role::Model, name: name.clone(), files }
            },
        );
        models.chain(self.others.iter().cloned()).collect()
    }

    /// Whether a model that has an address needed dropped files too.
    pub fn has_completed(&self, model: &str) -> bool {
        self.bundles.iter().any(|bundle| bundle.name == model && bundle.has_dropped_files)
    }
}

/// The first of each path.
fn merged(groups: [&Files; 3]) -> Files {
    let mut paths = std::collections::BTreeSet::new();
    groups.into_iter().flatten().filter(|(path, _)| paths.insert(path)).cloned().collect()
}

/// The page says that it is loading `label` while `work` goes on. That ends early if it `is_over`, or the lab closes.
pub async fn loading<T>(
    lab: &Rc<Lab>,
    label: &str,
    is_over: impl Fn() -> bool,
    work: impl Future<Output = T>,
) -> Option<T> {
    lab.update(|model| model.loading.push(label.into()));
    let result = unless(|| lab.is_closed.get() || is_over(), lab.with_progress("Loading", work)).await;
    lab.update(|model| {
        model.loading.extract_if(.., |other| other == label).next();
        model.progress = None;
    });
    result
}

async fn deliver(
    lab: &Lab,
    groups: [&Files; 3],
    purpose: Purpose,
    address: Option<String>,
) -> Result<(Opened, Fetched), String> {
    let aged = groups.into_iter().zip([Age::Fresh, Age::Loose, Age::Kept]);
    let (files, blobs): (_, Vec<Blob>) = aged
        .flat_map(|(files, age)| files.iter().map(move |file| (file, age)))
        .map(|((path, blob), age)| (Entry { path: path.clone(), size: blob.size() as u64, age }, blob.clone()))
        .unzip();
    lab.desk.open(Opening { delivery: Delivery { files, purpose }, address }, &blobs).await
}

/// Gets a file that a request waits for, from the pile or else from its address. It gives up when none waits any more.
pub async fn fetch(lab: &Rc<Lab>, role: Role, url: &str) -> Result<(), String> {
    let (label, is_over) = (file_name(url), || !lab.ledger.borrow().awaits(url));
    // An earlier request may be getting the same one.
    until(|| is_over() || lab.model.borrow().loading.iter().all(|other| other != label)).await;
    let work = async {
        if lab.desk.engine.borrow().files(role).contains(&url) || reopen(lab, role, url).await? {
            return Ok(());
        }
        let (blob, address) = download(url).await?;
        let path = Url::new(&address).ok().filter(|_| address.starts_with("http")).map(|url| url.pathname());
        let name = percent_encoding::percent_decode_str(base_name(path.as_deref().unwrap_or(""))).decode_utf8_lossy();
        let (mut files, none) = (vec![(name.replace('/', "_"), blob)], &Files::new());
        let (opened, fetched) = deliver(lab, [&files, none, none], Purpose::Named(role), Some(address)).await?;
        let (subject, name) = (opened.subject.clone().filter(|_| !opened.is_complete()), files[0].0.clone());
        let asset = opened.into_asset(&name);
        if let Some(waiting) = subject {
            files.extend(fetched.into_iter().filter_map(|(path, bytes)| Some((path, save::blob_of(&bytes)?))));
            let bundle = Bundle { name: url.into(), waiting, files, has_dropped_files: false };
            lab.model.borrow_mut().pile.keep(bundle, asset.is_ok());
        }
        lab.desk.keep(role, url, asset?);
        Ok(())
    };
    let fetched = loading(lab, label, is_over, work).await.unwrap_or(Ok(()));
    fetched.map_err(|cause: String| unreadable(role.key(), url, &cause))
}

/// A model among the files becomes `model`, and an image that no model names `texture`, or else `image_key`. It fails
/// only if it could use none of them.
pub async fn open(lab: Rc<Lab>, fresh: Files, image_key: Option<String>) -> Result<(), String> {
    let Some(label) = fresh.first().and_then(|(path, _)| path.split('/').next()) else { return Ok(()) };
    let serial = lab.ledger.borrow_mut().next();
    if let [(name, blob)] = &fresh[..]
        && let Some(tour) = tours::of_file(name, blob).await
    {
        let tour = tour.inspect_err(|error| lab.complain(error.clone()))?;
        return lab.submit(Request::new(Change::default().with("tour", tour), Origin::Control)).await;
    }
    let (state, mut request) = (lab.state(), Request { serial, ..Request::new(Change::default(), Origin::Drop) });
    let shown = state.settings().model;
    let (earlier, loose) = {
        let pile = &lab.model.borrow().pile;
        let is_new_version = |bundle: &&Bundle| fresh.iter().any(|(path, _)| bundle.name == dropped(path));
        let showing = || pile.bundles.iter().find(|bundle| bundle.name == shown);
        (
            pile.failed.as_ref().or(pile.bundles.iter().find(is_new_version)).or_else(showing).cloned(),
            pile.loose.clone(),
        )
    };
    let (waiting, kept) = earlier.as_ref().map(|it| (it.waiting.clone(), it.files.clone())).unzip();
    let (kept, none) = (kept.unwrap_or_default(), Files::new());
    let purpose = if image_key.is_some() { Purpose::Named(Role::Texture) } else { Purpose::Dropped(waiting) };
    let is_image = image_key.is_some() || fresh.iter().all(|(path, _)| is_named_as_picture(path));
    let role = if is_image { Role::Texture } else { Role::Model };
    let is_over = || lab.ledger.borrow().is_overtaken(image_key.as_deref().unwrap_or(role.key()), serial);
    let opened = match loading(&lab, label, is_over, deliver(&lab, [&fresh, &loose, &kept], purpose, None)).await {
        None => return Ok(()),
        Some(Ok((opened, _))) => opened,
        Some(Err(cause)) => Opened { errors: vec![(role, label.into(), cause)], ..Opened::default() },
    };
    request.errors.extend(opened.errors.iter().map(|(role, name, cause)| unreadable(role.key(), name, cause)));

    let (mut model_name, mut picture_name) = (None, None);
    if let Some(waiting) = opened.subject {
        let completed = earlier.filter(|_| opened.is_again && !fresh.iter().any(|(path, _)| *path == waiting.path));
        let name = completed.map_or_else(|| dropped(&waiting.path), |bundle| bundle.name);
        let files = merged([&fresh, &loose, if opened.is_again { &kept } else { &none }]);
        let bundle = Bundle { name: name.clone(), waiting, files, has_dropped_files: true };
        lab.model.borrow_mut().pile.keep(bundle, opened.model.is_some());
        if let Some(model) = &opened.model {
            lab.desk.keep(Role::Model, model_name.insert(name), Asset::Model(model.clone()));
        }
    } else if request.errors.is_empty() && image_key.is_none() {
        lab.model.borrow_mut().pile.loose = merged([&fresh, &loose, &none]);
    }
    if let Some((path, texture)) = opened.texture {
        let own = fresh.iter().find(|file| file.0 == path).map_or(fresh.clone(), |file| vec![file.clone()]);
        lab.model.borrow_mut().pile.put(Kept { role: Role::Texture, name: dropped(&path), files: own });
        lab.desk.keep(Role::Texture, picture_name.insert(dropped(&path)), Asset::Texture(texture));
    }
    let picture = picture_name.as_deref().map(|name| (image_key.as_deref().unwrap_or(Role::Texture.key()), name));
    let arrival = Arrival { model: model_name.as_deref().zip(opened.model.as_deref()), picture };
    let (change, notices) = arrival.shown_in(&lab.state());
    request.change = lab.desk.engine.borrow_mut().with_framing(&lab.state(), change);
    request.notices = [opened.notices, notices].concat();

    if request.change.0.is_empty() {
        let errors = request.errors.join("\n");
        lab.update(|model| (model.errors, model.notices) = (request.errors, request.notices));
        return if errors.is_empty() { Ok(()) } else { Err(errors) };
    }
    lab.submit(request).await
}

fn dropped(path: &str) -> String {
    format!("{DROPPED}{}", base_name(path).trim())
}

/// The first of them as an image, which is not kept.
pub async fn picture(lab: &Rc<Lab>, files: &Files) -> Result<Image, String> {
    let none = &Files::new();
    let (opened, _) = deliver(lab, [files, none, none], Purpose::Named(Role::Texture), None).await?;
    let Asset::Texture(texture) = opened.into_asset(base_name(&files[0].0))? else {
        unreachable!("a texture was asked for")
    };
    Ok(texture.image())
}

/// Reads a file of the pile once more, and says whether the pile has it.
pub async fn reopen(lab: &Rc<Lab>, role: Role, name: &str) -> Result<bool, String> {
    let kept = lab.model.borrow().pile.kept().into_iter().find(|kept| kept.role == role && kept.name == name);
    let (Some(Kept { files, .. }), none) = (kept, &Files::new()) else { return Ok(false) };
    let (opened, _) = deliver(lab, [&files, none, none], Purpose::Dropped(None), None).await?;
    match (role, opened.model.zip(opened.subject), opened.texture) {
        (Role::Model, Some((model, waiting)), _) => {
            lab.desk.keep(role, name, Asset::Model(model));
            let bundle = Bundle { name: name.into(), waiting, files, has_dropped_files: true };
            lab.model.borrow_mut().pile.keep(bundle, true);
        }
        (Role::Texture, _, Some((_, texture))) => lab.desk.keep(role, name, Asset::Texture(texture)),
        _ => return Err(opened.errors.into_iter().next().map_or("it has changed. Drop it again".into(), |it| it.2)),
    }
    Ok(true)
}
