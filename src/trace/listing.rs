//! Pseudocode, read out of the `step!` calls in the algorithms' own source.

use super::Site;

/// The source file of one algorithm.
#[derive(Debug)]
pub struct Listing {
    /// From `src/`.
    pub path: &'static str,
    pub source: &'static str,
}

#[derive(Clone, Debug)]
pub struct Line {
    pub listing: &'static Listing,
    pub source_line: u32,
    pub depth: usize,
    pub text: &'static str,
    /// Part of the body that this algorithm hands to the next one.
    handed_over: bool,
    /// Followed by the body that this algorithm was handed.
    calls_back: bool,
}

impl Listing {
    fn lines(&'static self) -> Vec<Line> {
        let mut lines = Vec::new();
        for (code, source_line) in self.source.lines().zip(1..) {
            let Some(call) = code.trim_start().strip_prefix("step!(") else { continue };
            let Some(literal) = call.split('"').nth(1) else { continue };
            let text = literal.trim_matches([' ', '…']);
            let margin = &literal[..literal.find(text).unwrap_or(0)];
            lines.push(Line {
                listing: self,
                source_line,
                depth: margin.matches(' ').count() / 2,
                text,
                handed_over: margin.contains('…'),
                calls_back: literal.ends_with('…'),
            });
        }
        lines
    }
}

/// The pseudocode of several algorithms, joined into the one program that they make when they run.
///
/// Two spaces are one level of nesting. Listings follow one another, except where one hands a loop body to the next,
/// as the z-buffer hands its depth test to a rasterizer. The lines of that body begin with `…`. The next listing
/// takes their place, and they move to follow its line that ends with `…`.
#[derive(Clone, Debug)]
pub struct Program {
    pub lines: Vec<Line>,
    /// For each listing, the index in `lines` of each of its source lines.
    index: Vec<(&'static Listing, Vec<Option<u16>>)>,
}

impl Program {
    pub fn new(listings: &[&'static Listing]) -> Self {
        let lines = listings.iter().rev().fold(Vec::new(), |callee, listing| join(listing.lines(), callee));
        let index = listings.iter().map(|&listing| {
            let mut by_source_line = vec![None; listing.source.lines().count() + 1];
            for (line, i) in lines.iter().zip(0..).filter(|(line, _)| std::ptr::eq(line.listing, listing)) {
                by_source_line[line.source_line as usize] = Some(i);
            }
            (listing, by_source_line)
        });
        Self { index: index.collect(), lines }
    }

    /// From the outermost algorithm to the innermost.
    pub fn listings(&self) -> impl DoubleEndedIterator<Item = &'static Listing> {
        self.index.iter().map(|&(listing, _)| listing)
    }

    pub fn has(&self, site: &Site) -> bool {
        self.listings().any(|listing| std::ptr::eq(listing, site.listing))
    }

    /// The line of this program at `site`.
    #[inline]
    pub fn line_of(&self, site: &Site) -> usize {
        let lines = self.index.iter().rev().find(|(listing, _)| std::ptr::eq(*listing, site.listing));
        lines.and_then(|(_, lines)| lines[site.source_line as usize]).expect("only a listed algorithm is traced").into()
    }

    /// The lines whose values can be seen from `line`, in order and ending with it: as with local variables, those
    /// that enclose it, and the plain statements before it in the same blocks.
    pub fn scope(&self, line: usize) -> Vec<usize> {
        let mut scope = vec![line];
        let mut depth = self.lines[line].depth;
        for above in (0..line).rev() {
            let its_depth = self.lines[above].depth;
            let opens_block = self.lines[above + 1].depth > its_depth;
            if its_depth < depth || (its_depth == depth && !opens_block) {
                scope.push(above);
                depth = its_depth;
            }
        }
        scope.reverse();
        scope
    }
}

fn join(mut caller: Vec<Line>, mut callee: Vec<Line>) -> Vec<Line> {
    let body_start = caller.iter().position(|line| line.handed_over);
    let call = callee.iter().position(|line| line.calls_back);
    let (Some(body_start), Some(call)) = (body_start, call) else {
        caller.append(&mut callee);
        return caller;
    };
    let body_length = caller[body_start..].iter().take_while(|line| line.handed_over).count();
    let body: Vec<Line> = caller.drain(body_start..body_start + body_length).collect();
    let (outer, inner) = (body[0].depth, callee[call].depth);
    callee.iter_mut().for_each(|line| line.depth += outer);
    callee.splice(call + 1..call + 1, body.into_iter().map(|line| Line { depth: line.depth + inner, ..line }));
    caller.splice(body_start..body_start, callee);
    caller
}
