//! Lists the parts of a template's syntax tree, for the checks that bytecode does not suit.

use minijinja::machinery::ast::{Call, CallArg, Expr, Macro, Stmt};

/// Every statement, expression and call in a template, however deeply it is nested.
#[derive(Default)]
pub(super) struct Nodes<'tree, 'source> {
    pub statements: Vec<&'tree Stmt<'source>>,
    pub expressions: Vec<&'tree Expr<'source>>,
}

impl<'tree, 'source> Nodes<'tree, 'source> {
    pub fn of(tree: &'tree Stmt<'source>) -> Self {
        let mut nodes = Nodes::default();
        nodes.statements.push(tree);
        // Each list is also the queue of nodes whose children are still to be added.
        let mut next = 0;
        while let Some(&statement) = nodes.statements.get(next) {
            nodes.add_statement_parts(statement);
            next += 1;
        }
        next = 0;
        while let Some(&expression) = nodes.expressions.get(next) {
            nodes.add_expression_parts(expression);
            next += 1;
        }
        nodes
    }

    fn add_statement_parts(&mut self, statement: &'tree Stmt<'source>) {
        let (statements, expressions) = (&mut self.statements, &mut self.expressions);
        match statement {
            Stmt::Template(node) => statements.extend(&node.children),
            Stmt::EmitExpr(node) => expressions.push(&node.expr),
            Stmt::ForLoop(node) => {
                expressions.push(&node.iter);
                expressions.extend(&node.filter_expr);
                statements.extend(node.body.iter().chain(&node.else_body));
            }
            Stmt::IfCond(node) => {
                expressions.push(&node.expr);
                statements.extend(node.true_body.iter().chain(&node.false_body));
            }
            Stmt::WithBlock(node) => {
                expressions.extend(node.assignments.iter().map(|(_, value)| value));
                statements.extend(&node.body);
            }
            Stmt::Set(node) => expressions.push(&node.expr),
            Stmt::SetBlock(node) => {
                expressions.extend(&node.filter);
                statements.extend(&node.body);
            }
            Stmt::FilterBlock(node) => {
                expressions.push(&node.filter);
                statements.extend(&node.body);
            }
            Stmt::AutoEscape(node) => statements.extend(&node.body),
            Stmt::Block(node) => statements.extend(&node.body),
            Stmt::Include(node) => expressions.push(&node.name),
            Stmt::Import(node) => expressions.push(&node.expr),
            Stmt::FromImport(node) => expressions.push(&node.expr),
            Stmt::Macro(node) => self.add_macro_parts(node),
            Stmt::CallBlock(node) => {
                self.add_call_parts(&node.call);
                self.add_macro_parts(&node.macro_decl);
            }
            Stmt::Do(node) => self.add_call_parts(&node.call),
            Stmt::EmitRaw(_) | Stmt::Extends(_) | Stmt::Continue(_) | Stmt::Break(_) => {}
        }
    }

    fn add_macro_parts(&mut self, definition: &'tree Macro<'source>) {
        self.expressions.extend(&definition.defaults);
        self.statements.extend(&definition.body);
    }

    fn add_call_parts(&mut self, call: &'tree Call<'source>) {
        self.expressions.push(&call.expr);
        self.expressions.extend(call.args.iter().map(argument));
    }

    fn add_expression_parts(&mut self, expression: &'tree Expr<'source>) {
        let parts = &mut self.expressions;
        match expression {
            Expr::Var(_) | Expr::Const(_) => {}
            Expr::Slice(node) => {
                parts.push(&node.expr);
                parts.extend([&node.start, &node.stop, &node.step].into_iter().flatten());
            }
            Expr::UnaryOp(node) => parts.push(&node.expr),
            Expr::BinOp(node) => parts.extend([&node.left, &node.right]),
            Expr::Compare(node) => {
                parts.push(&node.expr);
                parts.extend(node.ops.iter().map(|comparison| &comparison.expr));
            }
            Expr::IfExpr(node) => {
                parts.extend([&node.test_expr, &node.true_expr]);
                parts.extend(&node.false_expr);
            }
            Expr::Filter(node) => {
                parts.extend(&node.expr);
                parts.extend(node.args.iter().map(argument));
            }
            Expr::Test(node) => {
                parts.push(&node.expr);
                parts.extend(node.args.iter().map(argument));
            }
            Expr::GetAttr(node) => parts.push(&node.expr),
            Expr::GetItem(node) => parts.extend([&node.expr, &node.subscript_expr]),
            Expr::Call(node) => self.add_call_parts(node),
            Expr::List(node) => parts.extend(&node.items),
            Expr::Tuple(node) => parts.extend(&node.items),
            Expr::Map(node) => parts.extend(node.keys.iter().chain(&node.values)),
        }
    }
}

fn argument<'tree, 'source>(argument: &'tree CallArg<'source>) -> &'tree Expr<'source> {
    let (CallArg::Pos(value)
    | CallArg::Kwarg(_, value)
    | CallArg::PosSplat(value)
    | CallArg::KwargSplat(value)) = argument;
    value
}

/// The branches that an expression such as `a if test else b` may give, or else the expression.
pub(super) fn alternatives<'tree, 'source>(
    expression: &'tree Expr<'source>,
) -> Vec<&'tree Expr<'source>> {
    let Expr::IfExpr(choice) = expression else {
        return vec![expression];
    };
    let branches = [&choice.true_expr].into_iter().chain(&choice.false_expr);
    branches.flat_map(alternatives).collect()
}
