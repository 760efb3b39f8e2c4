//! A picture of who must do what, with `HENCE` to the right and `LEST` to the left.

use foldhash::HashMap;

use super::{WIDTH, dot, mermaid, wrap};
use crate::check::model::RuleId;
use crate::check::obligations::{Branch, Condition, Duty};
use crate::compile::Compiled;
use crate::source::Span;
use crate::syntax::tree::{Limit, Modal, Standing};
use crate::syntax::wording::plain;

pub(crate) struct Workflow {
    steps: Vec<(StepKind, Vec<String>)>,
    /// Of the two arrows that leave a duty, the one to be drawn on the left comes first.
    arrows: Vec<Arrow>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum StepKind {
    Rule,
    Duty,
    End(Standing),
}

struct Arrow {
    from: usize,
    to: usize,
    label: Vec<String>,
    /// Whether the arrow is taken when its duty is met. `None` for the arrow from a rule to its duty.
    is_satisfied: Option<bool>,
}

impl StepKind {
    const ALL: [StepKind; 4] = [
        StepKind::Rule,
        StepKind::Duty,
        StepKind::End(Standing::Fulfilled),
        StepKind::End(Standing::Breached),
    ];

    fn class_and_fill(self) -> (&'static str, &'static str) {
        match self {
            StepKind::Rule => ("rule", "#e3e3e3"),
            StepKind::Duty => ("duty", "#d6e6f7"),
            StepKind::End(Standing::Breached) => ("breach", "#f8d7d7"),
            StepKind::End(_) => ("fulfilled", "#d8efd8"),
        }
    }
}

impl Workflow {
    /// `None` unless the goal has duties, or itself reads or calls a rule that has.
    pub fn of(program: &Compiled, goal: RuleId) -> Option<Workflow> {
        let (catalogue, code) = (&program.catalogue, &program.code);
        let chains = &catalogue.obligations.chains;
        let named = code.ops_of(goal.into()).iter().filter_map(|&op| {
            let read = op.fact_read().and_then(|fact| catalogue.chain_of(fact));
            read.or(code.callee(op))
        });
        let mut builder = Builder {
            program,
            workflow: Workflow {
                steps: Vec::new(),
                arrows: Vec::new(),
            },
            rules: HashMap::default(),
            pending: Vec::new(),
        };
        for rule in std::iter::once(goal).chain(named) {
            let Some(chain) = chains.get(&rule) else {
                continue;
            };
            for &start in chain.origins.iter().chain([&rule]) {
                builder.rule(start);
                while let Some((rule, step)) = builder.pending.pop() {
                    builder.open(rule, step);
                }
            }
        }
        Some(builder.workflow).filter(|workflow| !workflow.steps.is_empty())
    }

    pub fn dot(&self) -> String {
        let mut out = String::from("digraph {\n  graph [ordering=out, nodesep=0.5, ranksep=0.4]\n");
        out +=
            "  node [shape=box, fontname=Helvetica, fontsize=11, height=0.3, color=\"#666666\"]\n";
        out += "  edge [fontname=Helvetica, fontsize=10, arrowsize=0.7, color=\"#666666\"]\n";
        let label = |lines: &[String]| joined(lines, dot::escape, "\\n");
        for (index, (kind, lines)) in self.steps.iter().enumerate() {
            let rounded = if matches!(kind, StepKind::End(_)) {
                ",rounded"
            } else {
                ""
            };
            let (label, fill) = (label(lines), kind.class_and_fill().1);
            out += &format!(
                "  n{index} [label=\"{label}\", style=\"filled{rounded}\", fillcolor=\"{fill}\"]\n"
            );
        }
        for Arrow {
            from,
            to,
            label: lines,
            is_satisfied,
        } in &self.arrows
        {
            let style = match is_satisfied {
                None => "",
                Some(true) => ", tailport=se, color=\"#2e7d32\"",
                Some(false) => ", tailport=sw, color=\"#c00000\", style=dashed",
            };
            out += &format!("  n{from} -> n{to} [label=\" {}\"{style}]\n", label(lines));
        }
        out + "}\n"
    }

    pub fn mermaid(&self) -> String {
        let mut out = String::from("flowchart TD\n");
        let label = |lines: &[String]| joined(lines, mermaid::escape, "<br>");
        for (index, (kind, lines)) in self.steps.iter().enumerate() {
            let [open, close] = if matches!(kind, StepKind::End(_)) {
                ['(', ')']
            } else {
                ['[', ']']
            };
            let (label, class) = (label(lines), kind.class_and_fill().0);
            out += &format!("  n{index}{open}\"{label}\"{close}:::{class}\n");
        }
        for Arrow {
            from,
            to,
            label: lines,
            is_satisfied,
        } in &self.arrows
        {
            let arrow = if *is_satisfied == Some(false) {
                "-.->"
            } else {
                "-->"
            };
            out += &if lines.is_empty() {
                format!("  n{from} {arrow} n{to}\n")
            } else {
                format!("  n{from} {arrow}|\"{}\"| n{to}\n", label(lines))
            };
        }
        for (class, fill) in StepKind::ALL.map(StepKind::class_and_fill) {
            out += &mermaid::class(class, fill);
        }
        out
    }
}

fn joined(lines: &[String], escape: fn(&str) -> String, separator: &str) -> String {
    let lines: Vec<String> = lines.iter().map(|line| escape(line)).collect();
    lines.join(separator)
}

struct Builder<'a> {
    program: &'a Compiled,
    workflow: Workflow,
    rules: HashMap<RuleId, usize>,
    /// Rules whose duties are still to be drawn.
    pending: Vec<(RuleId, usize)>,
}

impl Builder<'_> {
    fn add(&mut self, kind: StepKind, text: &str) -> usize {
        self.workflow.steps.push((kind, wrap(text, WIDTH)));
        self.workflow.steps.len() - 1
    }

    fn rule(&mut self, rule: RuleId) -> usize {
        if let Some(&step) = self.rules.get(&rule) {
            return step;
        }
        let step = self.add(StepKind::Rule, &self.program.rule_title(rule));
        self.rules.insert(rule, step);
        self.pending.push((rule, step));
        step
    }

    fn open(&mut self, rule: RuleId, step: usize) {
        let chain = self.program.catalogue.obligations.chains.get(&rule);
        for opening in chain.iter().flat_map(|chain| &chain.openings) {
            let conditions = opening.conditions.iter().map(|condition| match *condition {
                Condition::If(span) => format!("if {}", self.written(span)),
                Condition::When(fact, span) => {
                    format!(
                        "if {} is {}",
                        self.program.catalogue.fact_name(fact),
                        self.written(span)
                    )
                }
                Condition::Otherwise => "otherwise".to_owned(),
            });
            let upon = opening
                .upon
                .map(|span| format!("upon {}", self.written(span)));
            let label = conditions.chain(upon).collect::<Vec<_>>().join(", ");
            self.arrow(step, opening.branch, &label, None);
        }
    }

    fn arrow(&mut self, from: usize, branch: Branch, label: &str, is_satisfied: Option<bool>) {
        let duties = &self.program.catalogue.obligations;
        let to = match branch {
            Branch::End(standing) => self.add(StepKind::End(standing), standing.word()),
            Branch::Rule(rule, ..) => self.rule(rule),
            Branch::Duty(duty) => self.add(StepKind::Duty, &self.describe(duties.duty(duty))),
        };
        self.workflow.arrows.push(Arrow {
            from,
            to,
            label: wrap(label, WIDTH),
            is_satisfied,
        });
        if let Branch::Duty(duty) = branch {
            let duty = duties.duty(duty);
            let mut arrows = [(duty.on_expiry, "not done"), (duty.on_act, "done")];
            if duty.modal == Modal::Shant {
                arrows.reverse();
            }
            for ((branch, label), is_satisfied) in arrows.into_iter().zip([false, true]) {
                self.arrow(to, branch, label, Some(is_satisfied));
            }
        }
    }

    fn describe(&self, duty: &Duty) -> String {
        let modal = match duty.modal {
            Modal::Must => "must",
            Modal::May => "may",
            Modal::Shant => "must not",
        };
        let limit = match duty.limit {
            Some(Limit::Within) => "within",
            Some(Limit::Until) => "until",
            Some(Limit::Before) => "before",
            Some(Limit::By) | None => "by",
        };
        let bounds = ["after", limit].into_iter().zip(duty.bounds);
        let bounds =
            bounds.filter_map(|(word, span)| Some(format!(" {word} {}", self.written(span?))));
        plain(&format!("{} {modal} {}", duty.party, duty.action)) + &bounds.collect::<String>()
    }

    fn written(&self, span: Span) -> &str {
        self.program.sources.text(span)
    }
}
