//! The one notation. Text holds the names of model files, such as `d_1_2_x`, and is set as δ with the subscript 12x.

use crate::formulation::Way;

#[derive(Clone, Debug, PartialEq)]
pub struct Span {
    pub text: String,
    pub subscript: bool,
}

/// Each symbol and what it means.
pub const KEY: [(&str, &str); 9] = [
    ("k, l, s", "Two objects, by number, and an axis: x or y"),
    ("c_k_s", "The centre of k along s"),
    ("LB_k_s, UB_k_s", "The least and the greatest centre that keep k and its clearances in the region"),
    ("P_k_l_s", "The margin: how far the centre of l is past that of k when k just precedes l"),
    ("d_k_l_s", "Unary indicator: 1 says that k precedes l, to its left or below it"),
    ("d_1_2, d_2_1", "Binary indicators: two digits of a Gray code that names the precedence"),
    ("D_1_2", "In SB-M, the product of the two digits where both are whole"),
    (
        "switch, z_k_l_s",
        "The factor that turns a precedence's rows on at 1 and off at 0. In RU, 0 still says something",
    ),
    ("Φ", "The penalty: the sum of 1 − |2δ − 1|, which is 0 when every δ is whole"),
];

impl Span {
    pub fn plain(text: &str) -> Self {
        Self { text: text.to_owned(), subscript: false }
    }
}

/// `left of`: where the first object of a pair is, seen from the second.
pub fn place(way: Way) -> &'static str {
    ["left of", "right of", "below", "above"][way.index()]
}

pub fn spans(text: &str) -> Vec<Span> {
    let is_name = |letter: char| letter.is_alphanumeric() || letter == '_';
    let mut spans = vec![Span::plain("")];
    for word in text.split_inclusive(|letter| !is_name(letter)) {
        let name = word.trim_end_matches(|letter| !is_name(letter));
        let (symbol, indices) = match name.split_once('_') {
            Some(("d", indices)) => ("δ", indices),
            Some(("D", indices)) => ("Δ", indices),
            other => other.unwrap_or((name, "")),
        };
        let last = spans.len() - 1;
        spans[last].text += symbol;
        if indices.is_empty() {
            spans[last].text += &word[name.len()..];
            continue;
        }
        // From object 10 on, the numbers would run together.
        let comma = if indices.split('_').any(|index| index.len() > 1) { "," } else { "" };
        spans.extend([Span { text: indices.replace('_', comma), subscript: true }, Span::plain(&word[name.len()..])]);
    }
    spans.retain(|span| !span.text.is_empty());
    spans
}

/// For LaTeX's math mode.
pub fn latex(text: &str) -> String {
    let symbols = [
        ("δ", r"\delta"),
        ("Δ", r"\Delta"),
        ("LB", r"\mathit{LB}"),
        ("UB", r"\mathit{UB}"),
        ("≤", r"\le"),
        ("≥", r"\ge"),
        ("−", "-"),
        ("∈", r"\in"),
        ("{0, 1}", r"\{0, 1\}"),
        ("σ", r"\sigma"),
        ("Φ", r"\Phi"),
    ];
    let set = |span: Span| match span.subscript {
        true => format!("_{{{}}}", span.text),
        false => symbols.iter().fold(span.text, |text, (symbol, command)| text.replace(symbol, command)),
    };
    spans(text).into_iter().map(set).collect()
}

/// At most three decimals, with a true minus sign.
pub fn decimal(value: f64) -> String {
    ((value * 1000.0).round() / 1000.0 + 0.0).to_string().replace('-', "−")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_become_symbols_with_subscripts() {
        assert_eq!(latex("c_2_x ≥ (LB_1_x − 2) d_1_2_x"), r"c_{2x} \ge (\mathit{LB}_{1x} - 2) \delta_{12x}");
        assert_eq!(latex("D_1_12 ≤ d_11_2"), r"\Delta_{1,12} \le \delta_{11,2}");
        assert_eq!(spans("a word, and d"), [Span::plain("a word, and d")]);
    }
}
