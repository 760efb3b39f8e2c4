//! A graph in Mermaid's language.

use super::{Graph, NodeKind};

const CLASSES: [(NodeKind, &str); 5] = [
    (NodeKind::Goal, "goal"),
    (NodeKind::Rule, "rule"),
    (NodeKind::Conclusion, "conclusion"),
    (NodeKind::Question, "question"),
    (NodeKind::Reference, "reference"),
];

pub(crate) fn mermaid(graph: &Graph) -> String {
    let mut out = String::from("flowchart RL\n");
    if !graph.title.is_empty() {
        out += &format!(
            "  subgraph all [\"{}\"]\n  direction RL\n",
            escape(&graph.title)
        );
    }
    for (index, node) in graph.nodes.iter().enumerate() {
        let lines: Vec<String> = node.label().map(|line| escape(line)).collect();
        let [open, close] = if node.kind == NodeKind::Question {
            ['(', ')']
        } else {
            ['[', ']']
        };
        let class = CLASSES
            .iter()
            .find(|(kind, _)| *kind == node.kind)
            .map_or("", |(_, class)| class);
        out += &format!(
            "  n{index}{open}\"{}\"{close}:::{class}\n",
            lines.join("<br>")
        );
    }
    for edge in &graph.edges {
        let arrow = if edge.is_negated { "-. not .->" } else { "-->" };
        out += &format!("  n{} {arrow} n{}\n", edge.to, edge.from);
    }
    if !graph.title.is_empty() {
        out += "  end\n  style all fill:none,stroke:none\n";
    }
    let is_used = |(kind, _): &(NodeKind, &str)| graph.nodes.iter().any(|node| node.kind == *kind);
    for (kind, class) in CLASSES.into_iter().filter(is_used) {
        out += &self::class(class, kind.fill());
    }
    out
}

pub(super) fn class(name: &str, fill: &str) -> String {
    format!("  classDef {name} fill:{fill},stroke:#666666,color:#000000\n")
}

/// A label may hold HTML, Markdown, formulas, icons and directives, so only plain punctuation is
/// left bare. Even within a label, "direction" can be taken for a statement.
pub(super) fn escape(text: &str) -> String {
    let escaped = text.chars().map(|character| {
        if character.is_ascii_punctuation() && !"(),.'-/?".contains(character) {
            format!("#{};", u32::from(character))
        } else {
            character.to_string()
        }
    });
    escaped
        .collect::<String>()
        .replace("direction", "#100;irection")
}
