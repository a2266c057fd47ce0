//! Several sizes in one cell, and which of them is which.

use super::numbers::looks_numeric;
use crate::files::table::field::Field;
use crate::files::table::guessing::words::{Meaning, among, look_up, narrow};

/// A cell that is longer holds words.
const LONGEST: usize = 120;
/// The last is Cyrillic.
const TIMES: [char; 5] = ['x', '×', '✕', '*', 'х'];

/// Where the width and the depth stand among a cell's sizes. Any third one is how tall the machine is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SizeOrder {
    pub floor: [usize; 2],
    pub count: usize,
    /// Whether the second is called a length, beside a width. For an item with a front, the two change places.
    pub is_length_deep: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Dimension {
    Width,
    Length,
    Depth,
    Height,
}

impl Dimension {
    fn of(word: &str) -> Option<Self> {
        match look_up(word).map(|(_, meaning)| meaning) {
            Some(Meaning::Is(Field::Width)) => Some(Self::Width),
            Some(Meaning::Is(Field::Height)) => Some(Self::Height),
            Some(Meaning::Length) => Some(Self::Length),
            Some(Meaning::Depth) => Some(Self::Depth),
            _ if among("幅 宽 ш", word) => Some(Self::Width),
            _ if among("t p 奥行 奥行き 深 г", word) => Some(Self::Depth),
            _ if among("長さ 长 д", word) => Some(Self::Length),
            _ => among("高さ 高 в", word).then_some(Self::Height),
        }
    }
}

impl SizeOrder {
    pub const PLAIN: Self = Self { floor: [0, 1], count: 2, is_length_deep: false };

    pub fn all() -> impl Iterator<Item = Self> {
        let order = |floor, count| Self { floor, count, ..Self::PLAIN };
        let floors = move |count| (0..count).flat_map(move |x| (0..count).map(move |y| order([x, y], count)));
        [2, 3].into_iter().flat_map(floors).filter(|order| order.floor[0] != order.floor[1])
    }

    /// `W × D × H`
    pub fn title(self) -> String {
        let letter = |index| self.floor.iter().position(|&at| at == index).map_or("H", |axis| ["W", "D"][axis]);
        (0..self.count).map(letter).collect::<Vec<_>>().join(" × ")
    }

    /// `wxdxh`, `L x W x H` or `DW`
    pub fn parse(text: &str) -> Result<Self, &'static str> {
        let text = crate::files::table::guessing::words::folded(text);
        let order = stated_order(&crate::files::table::guessing::words::split(&text))
            .and_then(|(order, rest)| order.filter(|_| rest.is_empty()));
        order.ok_or("expected the letters W, D or L, and H in their order, such as WxDxH")
    }

    /// By the rule for columns: the width runs along x, and a length does if there is no width.
    fn of(dimensions: &[Dimension]) -> Option<Self> {
        use Dimension::{Depth, Height, Length, Width};
        let at = |wanted: Dimension| dimensions.iter().position(|&dimension| dimension == wanted);
        let floor = match (dimensions, at(Width), at(Length), at(Depth)) {
            // The French write L x l.
            ([Length, Length] | [Length, Length, Height], ..) => [1, 0],
            (_, Some(x), Some(y), None) | (_, Some(x), None, Some(y)) | (_, None, Some(x), Some(y)) => [x, y],
            ([_, _], Some(x), None, None) | ([_, _], None, Some(x), None) => [x, at(Height)?],
            _ => return None,
        };
        let count = dimensions.len();
        let is_length_deep = dimensions[floor[1]] == Length;
        (count == 2 || (count == 3 && at(Height).is_some())).then_some(Self { floor, count, is_length_deep })
    }

    /// Where the width and the depth are in a cell of so many sizes. A height at the end may be missing.
    pub fn within(self, count: usize) -> Option<[usize; 2]> {
        (count == self.count || (count == 2 && !self.floor.contains(&2))).then_some(self.floor)
    }
}

/// If the words list dimensions, as in `size w x d` or `lxwxh`: their order where it is clear, and the other words.
pub fn stated_order<'a>(words: &[&'a str]) -> Option<(Option<SizeOrder>, Vec<&'a str>)> {
    let (mut dimensions, mut rest) = (Vec::new(), Vec::new());
    for &word in words.iter().filter(|word| !among("x х by", word)) {
        let joined = || word.split(['x', 'х']).filter(|part| !part.is_empty()).map(Dimension::of).collect();
        let initials = || {
            let letters = word.split_inclusive(|_| true).map(Dimension::of).collect::<Option<Vec<_>>>()?;
            (word.chars().all(|c| "wdlhb".contains(c)) || among("bth bht hbt lph", word)).then_some(letters)
        };
        match Dimension::of(word).map(|one| vec![one]).or_else(joined).or_else(initials) {
            Some(found) => dimensions.extend(found),
            None => rest.push(word),
        }
    }
    (dimensions.len() >= 2).then(|| (SizeOrder::of(&dimensions), rest))
}

/// The lengths in a cell such as `900 x 750 x 850 mm` or `36"W x 24"D`.
pub struct Sizes {
    pub parts: Vec<String>,
    /// Whether they have letters, and then the order that these give, if it is clear.
    pub lettered: Option<Option<SizeOrder>>,
}

impl Sizes {
    pub fn of(text: &str) -> Self {
        let text = text.chars().take(LONGEST).map(narrow).collect::<String>().to_lowercase();
        let text = text.replace(" by ", "x").replace(['(', ')', '[', ']'], " ");
        // One slash makes a fraction.
        let is_slashed = text.matches('/').count() == 2 && !text.contains(TIMES);
        let text = if is_slashed { text.replace('/', "x") } else { text };
        let (letters, parts): (Vec<_>, Vec<_>) = text.split(TIMES).map(without_letter).unzip();
        let is_lettered = letters.iter().any(Option::is_some);
        let order = letters.into_iter().collect::<Option<Vec<_>>>().and_then(|letters| SizeOrder::of(&letters));
        Self { parts, lettered: is_lettered.then_some(order) }
    }
}

/// `w900`, `w: 900`, `900 w`, `36"w` and `900 mm wide` each name their dimension.
fn without_letter(part: &str) -> (Option<Dimension>, String) {
    let part = part.trim();
    let after_word = part.trim_start_matches(char::is_alphabetic);
    if let Some(dimension) = Dimension::of(&part[..part.len() - after_word.len()]) {
        return (Some(dimension), after_word.trim_start_matches([' ', ':', '=']).to_owned());
    }
    // The last may be followed by the unit of all, as in `850h mm`.
    let words = part.split(|c: char| !c.is_alphabetic());
    match words.filter(|word| !word.is_empty()).find_map(|word| Some((word, Dimension::of(word)?))) {
        Some((word, dimension)) => {
            let (before, after) = part.rsplit_once(word).unwrap_or((part, ""));
            (Some(dimension), format!("{}{after}", before.trim_end()))
        }
        None => (None, part.to_owned()),
    }
}

/// How many sizes a cell holds, or 0 if it is not of that form.
pub fn count(text: &str) -> usize {
    // Parted by slashes alone, the numbers are more likely a date.
    let has_times = || text.to_lowercase().contains(TIMES) || text.contains(['ｘ', '＊']) || text.contains(" by ");
    if text.len() > LONGEST || !text.contains(char::is_numeric) || !has_times() {
        return 0;
    }
    let parts = Sizes::of(text).parts;
    let is_size = matches!(parts.len(), 2 | 3) && parts.iter().filter(|part| looks_numeric(part)).count() >= 2;
    if is_size { parts.len() } else { 0 }
}
