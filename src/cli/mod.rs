//! The `rasterlab` command.

mod diff;
mod disk;
#[cfg(any(test, fuzzing))]
mod fuzz;
mod list;
#[cfg(test)]
mod manifest;
#[cfg(test)]
mod reference;

use crate::engine::{Engine, Frame, unreadable};
use crate::image::Image;
use crate::import::Name;
use crate::lesson;
use crate::render::Timeline;
use crate::state::{Change, unreadable_tour};
use crate::trace::Flow;
use clap::{Parser, Subcommand};
use serde_json::json;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Instant;

/// Draws Rasterlab's pictures, and prints their steps, without a browser.
///
/// STATE is the part of a link after its #, such as 'lesson=triangle&raster=tiled&step=40'.
#[derive(Parser)]
#[command(name = "rasterlab", version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Write the frame buffer as a PNG file, or hidden lines as an SVG file
    Render {
        /// Keys and values, such as 'model=torus&filter=nearest'
        state: String,
        /// The file to write
        #[arg(short, long, value_name = "FILE")]
        output: PathBuf,
        /// Print the counted work as one JSON object
        #[arg(long)]
        stats: bool,
    },
    /// Print a line of JSON for each step, up to the state's step if it has one
    Trace {
        /// Keys and values, such as 'lesson=triangle&raster=scanline'
        state: String,
    },
    /// Print the history of one pixel as JSON
    #[command(allow_negative_numbers = true)]
    Inspect {
        /// Keys and values, such as 'model=torus&filter=nearest'
        state: String,
        /// The column, from 0 at the left
        x: i64,
        /// The row, from 0 at the top
        y: i64,
    },
    /// Compare a picture with the state's. The exit code is 0 if they agree, 1 if they differ, and 2 for an error
    Diff(diff::Diff),
    /// Print the lessons and their keys
    List {
        /// As one JSON object
        #[arg(long)]
        json: bool,
    },
}

enum Failure {
    Input(String),
    Output(io::Error),
}

impl From<String> for Failure {
    fn from(message: String) -> Failure {
        Failure::Input(message)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        Failure::Output(error)
    }
}

pub fn run() -> ExitCode {
    let mut out = BufWriter::new(io::stdout().lock());
    let message = match execute(Arguments::parse().command, &mut out) {
        Ok(code) => return code,
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => return ExitCode::SUCCESS,
        Err(Failure::Output(error)) => format!("The output cannot be written: {error}."),
        Err(Failure::Input(message)) => message,
    };
    message.lines().for_each(|line| eprintln!("error: {line}"));
    ExitCode::from(2)
}

fn execute(command: Command, out: &mut impl Write) -> Result<ExitCode, Failure> {
    match command {
        Command::Render { state, output, stats } => {
            let (mut engine, frame, ms) = draw(&state)?;
            let is_svg = output.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("svg"));
            match (is_svg, frame.first.lesson.svg) {
                (false, _) => save(&frame.image(), &output),
                (true, Some(svg)) => write(svg(&engine.job(&frame.first.state)).as_bytes(), &output),
                (true, None) => {
                    Err(unwritable(&output, "only lesson=hidden-lines has a picture that is not made of pixels"))
                }
            }?;
            if stats {
                writeln!(out, "{}", frame.stats(ms))?;
            }
        }
        Command::Trace { state } => {
            let (mut engine, Frame { first, .. }, _) = draw(&state)?;
            trace(&engine.timeline(&first.state), first.settings.step.unwrap_or(u64::MAX), out)?;
        }
        Command::Inspect { state, x, y } => {
            let (mut engine, Frame { first, .. }, _) = draw(&state)?;
            let pixel = first.pixel(x, y)?;
            writeln!(out, "{}", first.report(pixel, &engine.timeline(&first.state).history(pixel)))?;
        }
        Command::Diff(diff) => return Ok(ExitCode::from(u8::from(!diff.run(out)?))),
        Command::List { json: true } => writeln!(out, "{}", list::json())?,
        Command::List { json: false } => write!(out, "{}", list::text())?,
    }
    out.flush()?;
    Ok(ExitCode::SUCCESS)
}

/// An engine with the files of a state string, its frame, and the milliseconds that drawing it took.
fn draw(text: &str) -> Result<(Engine, Frame, f64), String> {
    let mut change = Change::parse(text);
    let hidden = disk::find_bare_names(&mut change);
    if let Some(file) = change.tour_file() {
        *file = disk::tour(file).map_err(|cause| unreadable_tour(&cause))?.packed();
    }
    let outcome = lesson::change(&lesson::start(), &change);
    if !outcome.errors.is_empty() {
        return Err(outcome.errors.join("\n"));
    }
    let mut engine = Engine::default();
    for (role, path) in engine.missing(&outcome.state) {
        let asset = disk::open(role, &path).map_err(|why| unreadable(role.key(), &path, &why))?;
        engine.keep(Name::Source(role, path), asset);
    }
    let start = Instant::now();
    let frame = engine.frame(&outcome.state);
    let ms = start.elapsed().as_secs_f64() * 1000.0;
    hidden.iter().chain(&outcome.notices).chain(&frame.notices()).for_each(|notice| eprintln!("notice: {notice}"));
    Ok((engine, frame, ms))
}

fn save(image: &Image, path: &Path) -> Result<(), String> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, image.size().x as u32, image.size().y as u32);
    encoder.set_color(png::ColorType::Rgba);
    let encoded = encoder.write_header().and_then(|mut writer| writer.write_image_data(image.bytes()));
    encoded.map_err(|error| unwritable(path, error))?;
    write(&bytes, path)
}

fn write(bytes: &[u8], path: &Path) -> Result<(), String> {
    std::fs::write(path, bytes).map_err(|error| unwritable(path, error))
}

fn unwritable(path: &Path, cause: impl std::fmt::Display) -> String {
    format!("“{}” cannot be written: {cause}.", path.display())
}

fn trace(timeline: &Timeline, last: u64, out: &mut impl Write) -> io::Result<()> {
    let mut result = Ok(());
    timeline.narrate(|moment| {
        if moment.step > last {
            return Flow::Break(());
        }
        let line = &timeline.program.lines[moment.line];
        let values: serde_json::Map<_, _> =
            moment.values.iter().map(|(name, value)| (name.to_string(), value.json())).collect();
        let source = format!("src/{}:{}", line.listing.path, line.source_line);
        let step = json!({ "step": moment.step, "line": line.text, "values": values,
            "sentence": moment.sentence, "source": source });
        result = writeln!(out, "{step}");
        if result.is_ok() { Flow::Continue(()) } else { Flow::Break(()) }
    });
    result
}
