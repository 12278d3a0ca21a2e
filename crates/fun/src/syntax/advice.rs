//! Messages for the syntax mistakes that beginners make in `fun`.

use semlab_base::Diagnostic;
use semlab_syntax::Mistake;

pub fn advise(mistake: &Mistake<'_>) -> Option<Diagnostic> {
    (mistake.found == "=" && mistake.accepts("==")).then(|| {
        mistake
            .error("A lone `=` only follows the name in a `let` or a `set`.")
            .hint("To compare, write `==`; to assign, `set x = ...`.")
    })
}
