//! Rows of a model, for a paper or a slide.

use crate::ideal::notation;

#[derive(Clone, Debug)]
pub struct Rows {
    pub title: String,
    /// Each row's name and its text.
    pub rows: Vec<(String, String)>,
    /// Whether the variables have a user's own names, which are not set as symbols.
    pub verbatim: bool,
}

/// For `\text` and `\texttt`.
fn escaped(text: &str) -> String {
    let letter = |letter: char| match letter {
        '\\' => r"\textbackslash{}".to_owned(),
        '^' | '~' => format!(r"\{letter}{{}}"),
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!(r"\{letter}"),
        _ => letter.to_string(),
    };
    text.chars().map(letter).collect()
}

fn verbatim(row: &str) -> String {
    let word = |word: &str| {
        let name = word.trim_start_matches('−');
        match name.chars().all(|letter| letter.is_ascii_digit() || "+./≤≥=".contains(letter)) {
            true => notation::latex(word),
            false => format!(r"{}\,\text{{{}}}", if name == word { "" } else { "-" }, escaped(name)),
        }
    };
    row.split(' ').map(word).collect::<Vec<_>>().join(" ")
}

impl Rows {
    /// An `align*` environment, lined up at each row's first relation.
    pub fn latex(&self) -> String {
        let line = |(name, row): &(String, String)| {
            let set = |part: &str| if self.verbatim { verbatim(part) } else { notation::latex(part) };
            let relation = [" ≤ ", " ≥ ", " = "].iter().filter_map(|sign| row.find(sign)).min();
            let (left, right) = row.split_at(relation.unwrap_or(0));
            format!(r"  {} &{} && \texttt{{{}}}", set(left), set(right), escaped(name))
        };
        let lines: Vec<String> = self.rows.iter().map(line).collect();
        let title = self.title.replace(char::is_control, " ");
        format!("% {title}. Needs amsmath.\n\\begin{{align*}}\n{}\n\\end{{align*}}\n", lines.join(" \\\\\n"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_users_names_stay_text() {
        let rows = vec![("r#1".to_owned(), r"−d_1 + 2 \input{x} ≤ −1/2".to_owned())];
        let latex = Rows { title: "a\nb".to_owned(), rows, verbatim: true }.latex();
        let row = r"  -\,\text{d\_1} + 2 \,\text{\textbackslash{}input\{x\}} & \le -1/2 && \texttt{r\#1}";
        assert_eq!(latex, format!("% a b. Needs amsmath.\n\\begin{{align*}}\n{row}\n\\end{{align*}}\n"));
    }
}
