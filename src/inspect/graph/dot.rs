//! A graph in Graphviz's language.

use super::{Graph, NodeKind};

pub(crate) fn dot(graph: &Graph) -> String {
    let mut out = String::from("digraph {\n");
    out += "  graph [rankdir=LR, nodesep=0.12, ranksep=0.5, fontname=Helvetica, fontsize=20, labelloc=t]\n";
    if !graph.title.is_empty() {
        out += &format!("  label=\"{}\"\n", escape(&graph.title));
    }
    out += "  node [shape=box, fontname=Helvetica, fontsize=11, height=0.3, color=\"#666666\"]\n";
    out += "  edge [dir=back, arrowsize=0.7, color=\"#666666\"]\n";
    for (index, node) in graph.nodes.iter().enumerate() {
        let lines: Vec<String> = node.label().map(|line| escape(line)).collect();
        let style = if node.kind == NodeKind::Question {
            "filled,rounded"
        } else {
            "filled"
        };
        let (label, fill) = (lines.join("\\n"), node.kind.fill());
        out +=
            &format!("  n{index} [label=\"{label}\", style=\"{style}\", fillcolor=\"{fill}\"]\n");
    }
    for edge in &graph.edges {
        let style = if edge.is_negated {
            " [style=dashed, color=\"#c00000\"]"
        } else {
            ""
        };
        out += &format!("  n{} -> n{}{style}\n", edge.from, edge.to);
    }
    out + "}\n"
}

/// Graphviz reads HTML entities even in a plain label.
pub(super) fn escape(text: &str) -> String {
    text.replace('\\', "\\\\")
        .replace('"', "\\\"")
        .replace('&', "&amp;")
}
