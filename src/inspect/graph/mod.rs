//! A picture of the rules and facts under a goal.
//!
//! 1. `Links` lists what each rule that the goal reaches sets, reads and calls.
//! 2. [`Graph::under`] makes nodes and edges of those. In a large graph it repeats shared facts,
//!    since their arrows would cross too often to follow.
//! 3. `dot` or `mermaid` writes the graph, and leaves the placing of boxes to those tools.
//!
//! A goal with duties is drawn by `workflow` instead, as there the order of events is what matters.

mod dot;
mod mermaid;
mod workflow;

use std::collections::VecDeque;

use foldhash::{HashMap, HashSet};

pub(crate) use dot::dot;
pub(crate) use mermaid::mermaid;
pub(crate) use workflow::Workflow;

use super::reach::{Uses, reached_rules};
use crate::check::model::{FactId, RuleId};
use crate::compile::Compiled;
use crate::compile::bytecode::Op;
use crate::syntax::tree::RuleKind;

/// The columns that a label is wrapped to. Questions are the leaves, so they have room to be wide.
const WIDTH: usize = 28;
const QUESTION_WIDTH: usize = 36;
/// Beyond this many boxes, the arrows of shared facts cross too often to follow.
const MOST_NODES_WITH_SHARING: usize = 40;

pub(crate) struct Graph {
    /// The words that start the names of most rules, which the labels leave out.
    title: String,
    nodes: Vec<Node>,
    edges: Vec<Edge>,
}

#[derive(Clone)]
struct Node {
    kind: NodeKind,
    lines: Vec<String>,
    /// The name of the rule that shares a conclusion's box.
    caption: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum NodeKind {
    Goal,
    Rule,
    Conclusion,
    Question,
    /// A further use of a conclusion.
    Reference,
}

/// An arrow from a rule or fact to one that it needs.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Edge {
    from: usize,
    to: usize,
    is_negated: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum RuleOrFact {
    Rule(RuleId),
    Fact(FactId),
}

/// What one rule sets, and what it reads or calls.
#[derive(Default)]
struct Links {
    targets: Vec<FactId>,
    /// The facts that the rule reads and the rules that it calls, each with whether it is negated.
    needs: Vec<(RuleOrFact, bool)>,
}

impl Graph {
    /// The graph of all that the goal reaches.
    /// A fact with just one rule, which sets nothing else, shares a box with it.
    pub fn under(program: &Compiled, goal: RuleId) -> Graph {
        let (rules, links) = Links::under(program, goal);
        let mut setters: HashMap<FactId, usize> = HashMap::default();
        for &fact in links.iter().flat_map(|links| &links.targets) {
            *setters.entry(fact).or_default() += 1;
        }
        let mut graph = Graph {
            title: common_words(
                rules
                    .iter()
                    .filter_map(|&rule| program.catalogue.rule_name(rule)),
            ),
            nodes: Vec::new(),
            edges: Vec::new(),
        };
        let title = format!("{} ", graph.title);
        let mut places = HashMap::default();
        for (&rule, links) in rules.iter().zip(&links) {
            let name = program.catalogue.rule_name(rule);
            let name = name.map(|name| name.strip_prefix(&title).unwrap_or(name).trim());
            let name = name.filter(|name| !name.is_empty());
            let (mut kind, mut lines) = (
                NodeKind::Rule,
                wrap(name.unwrap_or(&program.rule_title(rule)), WIDTH),
            );
            let mut caption = Vec::new();
            if let [fact] = links.targets[..]
                && setters.get(&fact) == Some(&1)
                && program.catalogue.rule(rule).kind != RuleKind::Set
            {
                places.insert(RuleOrFact::Fact(fact), graph.nodes.len());
                (kind, lines) = (
                    NodeKind::Conclusion,
                    wrap(&program.qualified_fact_name(fact), WIDTH),
                );
                if let Some(name) = name
                    && program.catalogue.records.defined_by(rule).is_none()
                {
                    caption = wrap(&format!("[{name}]"), WIDTH);
                }
            }
            places.insert(RuleOrFact::Rule(rule), graph.nodes.len());
            kind = if rule == goal { NodeKind::Goal } else { kind };
            graph.nodes.push(Node {
                kind,
                lines,
                caption,
            });
        }
        let mut drawn = HashSet::default();
        for (&rule, links) in rules.iter().zip(&links) {
            let own = RuleOrFact::Rule(rule);
            let needs = links
                .needs
                .iter()
                .map(|&(needed, is_negated)| (own, needed, is_negated));
            let sets = links
                .targets
                .iter()
                .map(|&fact| (RuleOrFact::Fact(fact), own, false));
            for (from, to, is_negated) in needs.chain(sets) {
                let [from, to] = [from, to].map(|item| {
                    *places
                        .entry(item)
                        .or_insert_with(|| graph.add(program, item, &setters))
                });
                let edge = Edge {
                    from,
                    to,
                    is_negated,
                };
                graph
                    .edges
                    .extend((from != to && drawn.insert(edge)).then_some(edge));
            }
        }
        if graph.nodes.len() > MOST_NODES_WITH_SHARING {
            graph.unfold();
        }
        graph
    }

    /// Makes a tree, by giving each use of a fact but the one nearest the goal a box of its own.
    fn unfold(&mut self) {
        let mut leaving = vec![Vec::new(); self.nodes.len()];
        for (index, edge) in self.edges.iter().enumerate() {
            leaving[edge.from].push(index);
        }
        let (mut is_placed, mut queue) = (vec![false; leaving.len()], VecDeque::new());
        for root in 0..leaving.len() {
            queue.extend((!std::mem::replace(&mut is_placed[root], true)).then_some(root));
            while let Some(node) = queue.pop_front() {
                for &index in &leaving[node] {
                    let to = self.edges[index].to;
                    if !std::mem::replace(&mut is_placed[to], true) {
                        queue.push_back(to);
                    } else if let Some(copy) = self.nodes[to].repeated() {
                        self.edges[index].to = self.nodes.len();
                        self.nodes.push(copy);
                    }
                }
            }
        }
    }

    fn add(
        &mut self,
        program: &Compiled,
        item: RuleOrFact,
        setters: &HashMap<FactId, usize>,
    ) -> usize {
        let (kind, name, width) = match item {
            RuleOrFact::Rule(rule) => (NodeKind::Rule, program.rule_title(rule), WIDTH),
            RuleOrFact::Fact(fact) if setters.contains_key(&fact) => (
                NodeKind::Conclusion,
                program.qualified_fact_name(fact),
                WIDTH,
            ),
            RuleOrFact::Fact(fact) => (
                NodeKind::Question,
                program.qualified_fact_name(fact),
                QUESTION_WIDTH,
            ),
        };
        self.nodes.push(Node {
            kind,
            lines: wrap(&name, width),
            caption: Vec::new(),
        });
        self.nodes.len() - 1
    }
}

impl Node {
    fn label(&self) -> impl Iterator<Item = &String> {
        self.lines.iter().chain(&self.caption)
    }

    fn repeated(&self) -> Option<Node> {
        match self.kind {
            NodeKind::Question => Some(self.clone()),
            NodeKind::Conclusion => Some(Node {
                kind: NodeKind::Reference,
                lines: self.lines.clone(),
                caption: vec!["(drawn elsewhere)".to_owned()],
            }),
            _ => None,
        }
    }
}

impl NodeKind {
    fn fill(self) -> &'static str {
        match self {
            NodeKind::Goal => "#ffd966",
            NodeKind::Rule => "#e3e3e3",
            NodeKind::Conclusion => "#d6e6f7",
            NodeKind::Question => "#ffffff",
            NodeKind::Reference => "#f1f6fc",
        }
    }
}

impl Links {
    /// Each rule that is drawn. The rules that one `DEFINE` is made of count as one.
    fn under(program: &Compiled, goal: RuleId) -> (Vec<RuleId>, Vec<Links>) {
        let (mut rules, mut all) = (Vec::new(), Vec::<Links>::new());
        let mut definitions = HashMap::default();
        for rule in reached_rules(program, vec![goal], Uses::Reasoning) {
            let links = Links::of(program, rule);
            let place = program
                .catalogue
                .records
                .defined_by(rule)
                .map(|record| *definitions.entry(record).or_insert(all.len()));
            match place.and_then(|place| all.get_mut(place)) {
                Some(first) => first.needs.extend(links.needs),
                None => {
                    rules.push(rule);
                    all.push(links);
                }
            }
        }
        (rules, all)
    }

    fn of(program: &Compiled, rule: RuleId) -> Links {
        let (mut links, mut set) = (Links::default(), HashSet::default());
        let is_example = program.catalogue.rule(rule).kind == RuleKind::Example;
        let ops = if is_example {
            &[]
        } else {
            program.code.ops_of(rule.into())
        };
        for (index, &op) in ops.iter().enumerate() {
            let is_negated = ops.get(index + 1) == Some(&Op::Not);
            links
                .targets
                .extend(op.fact_written().filter(|&fact| set.insert(fact)));
            links.needs.extend(match program.code.callee(op) {
                Some(rule) => Some((RuleOrFact::Rule(rule), false)),
                None => op
                    .fact_read()
                    .filter(|fact| !set.contains(fact))
                    .map(|fact| (RuleOrFact::Fact(fact), is_negated)),
            });
        }
        // A `DEFINE` is drawn as setting its record. It sets facts for that one instance only, and
        // they may still be asked of the others.
        if let Some(record) = program.catalogue.records.defined_by(rule) {
            links.targets = vec![record];
        }
        if !is_example {
            return links;
        }
        for table in &program.code.example_tables {
            if let Some(example) = table.examples.iter().find(|example| example.rule == rule) {
                let facts = example
                    .conditions
                    .iter()
                    .filter_map(|&index| table.attributes[index]);
                links.targets.push(table.target);
                links
                    .needs
                    .extend(facts.map(|fact| (RuleOrFact::Fact(fact), false)));
            }
        }
        links
    }
}

/// The words that most of the names start with, if that is enough to be a statute's title.
fn common_words<'a>(names: impl Iterator<Item = &'a str>) -> String {
    const FEWEST: usize = 3;
    let mut names: Vec<Vec<&str>> = names.map(|name| name.split(' ').collect()).collect();
    if names.len() < FEWEST {
        return String::new();
    }
    names.sort();
    // Whatever more than half of them start with, the middle one does.
    let middle = &names[names.len() / 2];
    let is_common = |&count: &usize| {
        let sharers = names
            .iter()
            .filter(|name| name.starts_with(&middle[..count]));
        sharers.count() > names.len() / 2
    };
    let count = (FEWEST..=middle.len()).take_while(is_common).last();
    let mut words = &middle[..count.unwrap_or(0)];
    // A word such as "Section" belongs with the number that follows it.
    let is_numbered = |word: &&str| !word.starts_with(char::is_alphabetic);
    if middle.get(words.len()).is_some_and(is_numbered) {
        words = &words[..words.len().saturating_sub(1)];
    }
    words.join(" ")
}

fn wrap(text: &str, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < width => {
                line.extend([" ", word])
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}
