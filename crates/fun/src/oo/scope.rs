//! Which declaration each name means: a local variable, else the nearest field.

use semlab_base::{Stk, on_heap};

use crate::ast::{BinderId, ExprId, ExprKind, Program};

/// For each expression that is a name or a `set`, its declaration.
pub fn resolve(program: &Program) -> Vec<Option<BinderId>> {
    let locals = vec![Vec::new(); program.symbols.len()];
    let mut resolver = Resolver { program, locals, declarations: vec![None; program.exprs.len()] };
    let methods = program.classes.iter().flat_map(|(_, class)| class.methods.values());
    on_heap(async |stk| {
        for root in methods.filter_map(|method| method.procedure).chain([program.root]) {
            resolver.visit(stk, root).await;
        }
    });
    resolver.declarations
}

struct Resolver<'p> {
    program: &'p Program,
    /// For each symbol, innermost last.
    locals: Vec<Vec<BinderId>>,
    declarations: Vec<Option<BinderId>>,
}

impl Resolver<'_> {
    async fn visit(&mut self, stk: &mut Stk, id: ExprId) {
        let program = self.program;
        let kind = &program[id].kind;
        if let ExprKind::Name(symbol) | ExprKind::Set { target: symbol, .. } = *kind {
            let field = || program.classes.field(program.classes.containing(program[id].span), symbol);
            let local = self.locals[symbol.0 as usize].last().copied();
            self.declarations[id.0 as usize] = local.or_else(|| Some(field()?.1));
        }
        let (binders, parts_outside) = match kind {
            ExprKind::Proc { parameters, .. } => (parameters.clone(), 0),
            ExprKind::Let { recursive, bindings, .. } => (
                bindings.iter().map(|binding| binding.binder).collect(),
                if *recursive { 0 } else { bindings.len() },
            ),
            _ => (Vec::new(), 0),
        };
        for (index, part) in kind.parts().into_iter().enumerate() {
            if index == parts_outside {
                binders
                    .iter()
                    .for_each(|&binder| self.locals[program[binder].symbol.0 as usize].push(binder));
            }
            stk.run(|stk| self.visit(stk, part)).await;
        }
        for binder in binders {
            self.locals[program[binder].symbol.0 as usize].pop();
        }
    }
}
