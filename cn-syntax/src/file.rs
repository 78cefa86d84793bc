use std::ops::Range;
use std::sync::Arc;

use crate::parse::parse_block;
use crate::{Item, layout};

/// A parsed source text: a list of [`Item`]s whose texts, put together, are the whole text.
///
/// ```
/// use cn_syntax::File;
///
/// let mut file = File::parse("id(x) -> x\n#eval id(a[2])\n");
/// assert_eq!(file.items().len(), 2);
/// assert_eq!(file.start_of(1), 11);
///
/// // An edit replaces only the items that it changes.
/// let change = file.edit(22..23, "3");
/// assert_eq!(file.text(), "id(x) -> x\n#eval id(a[3])\n");
/// assert_eq!((change.index, change.removed.len(), change.inserted), (1, 1, 1));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct File {
    items: Vec<Arc<Item>>,
    /// One more than there are items: the last is the end of the text.
    starts: Vec<Start>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Start {
    offset: u32,
    line: u32,
}

/// What [`File::edit`] did: it replaced one run of items by another.
#[derive(Debug)]
#[non_exhaustive]
pub struct Change {
    /// The index of the first item that was replaced.
    pub index: usize,
    /// The old items, in their order.
    pub removed: Vec<Arc<Item>>,
    /// How many new items stand in their place.
    pub inserted: usize,
}

impl File {
    /// Parses a text of at most [`FILE_BYTES`](crate::limits::FILE_BYTES).
    pub fn parse(text: &str) -> Self {
        let mut file = Self { items: Vec::new(), starts: vec![Start::default()] };
        file.splice(0..0, parse_blocks(&layout::blocks(text)));
        file
    }

    /// The items, in the order of the text.
    pub fn items(&self) -> &[Arc<Item>] {
        &self.items
    }

    /// The whole text, put together from the items.
    pub fn text(&self) -> String {
        self.items.iter().map(|item| item.text()).collect()
    }

    /// The length of the text in bytes.
    pub fn end(&self) -> u32 {
        self.start_of(self.items.len())
    }

    /// The offset at which the text of item `index` starts.
    pub fn start_of(&self, index: usize) -> u32 {
        self.starts[index].offset
    }

    /// The line, from 0, on which the text of item `index` starts.
    pub fn first_line_of(&self, index: usize) -> u32 {
        self.starts[index].line
    }

    /// The index of the item whose text holds `offset`. Past the end of the text it is the last
    /// item, and in an empty file `None`.
    pub fn index_at(&self, offset: u32) -> Option<usize> {
        self.starts[..self.items.len()]
            .partition_point(|start| start.offset <= offset)
            .checked_sub(1)
    }

    /// The line of `offset`, from 0, and the text before `offset` on that line.
    pub fn line_at(&self, offset: u32) -> (u32, &str) {
        let Some(index) = self.index_at(offset) else { return (0, "") };
        let text = self.items[index].text();
        let before = &text[..text.floor_char_boundary((offset - self.start_of(index)) as usize)];
        let line_start = before.rfind(['\n', '\r']).map_or(0, |at| at + 1);
        (self.first_line_of(index) + layout::count_line_breaks(before), &before[line_start..])
    }

    /// The file's first line break, or LF.
    pub fn line_break(&self) -> &'static str {
        let first = self.items.first().and_then(|item| layout::lines(item.text()).next());
        ["\r\n", "\r"]
            .into_iter()
            .find(|end| first.is_some_and(|it| it.ends_with(end)))
            .unwrap_or("\n")
    }

    /// Replaces the bytes in `range`, and parses again only the part that changed. The result is
    /// the same as that of parsing the new text.
    ///
    /// An offset past the end of the text means the end, and one inside a character its start.
    pub fn edit(&mut self, range: Range<usize>, replacement: &str) -> Change {
        let clamp = |offset: usize| offset.min(self.end() as usize) as u32;
        let (start, end) = (clamp(range.start), clamp(range.end.max(range.start)));
        let region = self.blocks_around(start, end);
        let base = self.start_of(region.start);
        let mut text: String = self.items[region.clone()].iter().map(|item| item.text()).collect();
        let boundary = |offset: u32| text.floor_char_boundary((offset - base) as usize);
        text.replace_range(boundary(start)..boundary(end), replacement);

        let old_blocks: Vec<&[Arc<Item>]> = self.items[region.clone()]
            .chunk_by(|_, next| !layout::starts_block(next.text()))
            .collect();
        let new_blocks = layout::blocks(&text);
        let (before, after) = common_ends(&old_blocks, &new_blocks, |items, block| {
            items.iter().try_fold(*block, |rest, item| rest.strip_prefix(item.text())) == Some("")
        });
        let count = |blocks: &[&[Arc<Item>]]| blocks.iter().map(|items| items.len()).sum::<usize>();
        let changed = region.start + count(&old_blocks[..before])
            ..region.end - count(&old_blocks[old_blocks.len() - after..]);
        let parsed = parse_blocks(&new_blocks[before..new_blocks.len() - after]);

        let (before, after) = common_ends(&self.items[changed.clone()], &parsed, |a, b| a == b);
        let inserted = parsed[before..parsed.len() - after].to_vec();
        self.splice(changed.start + before..changed.end - after, inserted)
    }

    /// The items of the blocks that an edit touches, and of one more block on either side, since
    /// indentation joins a block to the one above and comments go with the one below.
    fn blocks_around(&self, start: u32, end: u32) -> Range<usize> {
        let (Some(first), Some(last)) = (self.index_at(start), self.index_at(end)) else {
            return 0..0;
        };
        let starts_block = |index: &usize| layout::starts_block(self.items[*index].text());
        let from = (0..=first).rev().filter(starts_block).nth(1).unwrap_or(0);
        let to = (last + 1..self.items.len()).filter(starts_block).nth(1);
        from..to.unwrap_or(self.items.len())
    }

    fn splice(&mut self, range: Range<usize>, items: Vec<Arc<Item>>) -> Change {
        let old_end = self.starts[range.end];
        let mut end = self.starts[range.start];
        let ends: Vec<Start> = items
            .iter()
            .map(|item| {
                end.offset += item.text().len() as u32;
                end.line += layout::count_line_breaks(item.text());
                end
            })
            .collect();
        for later in &mut self.starts[range.end + 1..] {
            later.offset = later.offset.wrapping_add(end.offset.wrapping_sub(old_end.offset));
            later.line = later.line.wrapping_add(end.line.wrapping_sub(old_end.line));
        }
        self.starts.splice(range.start + 1..=range.end, ends);
        let (index, inserted) = (range.start, items.len());
        Change { index, inserted, removed: self.items.splice(range, items).collect() }
    }
}

/// How many elements at the start, and then at the end, are the same in both lists.
fn common_ends<A, B>(old: &[A], new: &[B], same: impl Fn(&A, &B) -> bool) -> (usize, usize) {
    let before = old.iter().zip(new).take_while(|(a, b)| same(a, b)).count();
    let ends = old[before..].iter().rev().zip(new[before..].iter().rev());
    (before, ends.take_while(|(a, b)| same(a, b)).count())
}

fn parse_blocks(blocks: &[&str]) -> Vec<Arc<Item>> {
    const BLOCKS_WORTH_A_THREAD: usize = 1000;
    let parse = |blocks: &[&str]| -> Vec<Arc<Item>> {
        blocks.iter().flat_map(|block| parse_block(block)).map(Arc::new).collect()
    };
    if blocks.len() < 2 * BLOCKS_WORTH_A_THREAD {
        return parse(blocks);
    }
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let share = blocks.len().div_ceil(cores).max(BLOCKS_WORTH_A_THREAD);
    std::thread::scope(|scope| {
        let parts: Vec<_> =
            blocks.chunks(share).map(|part| scope.spawn(move || parse(part))).collect();
        let parts = parts.into_iter().map(|part| part.join());
        parts
            .flat_map(|part| part.unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            .collect()
    })
}
