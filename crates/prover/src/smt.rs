//! A claim in SMT-LIB, for another prover to check.

use semlab_base::IBig;

use crate::term::{Binary, Expression, Node, Term, Unary};

/// A longer term gets a name. One that is used twice gets it sooner.
const LONGEST_TERM: usize = 400;
const LONGEST_SHARED_TERM: usize = 40;

const QUOTIENT: &str = "\
(declare-fun divided-by-zero (Int) Int)
(define-fun quotient ((a Int) (b Int)) Int
  (ite (= b 0) (divided-by-zero a) (ite (>= a 0) (div a b) (- (div (- a) b)))))
";
const POWER: &str = "\
(declare-fun negative-power (Int Int) Int)
(define-fun-rec power ((a Int) (n Int)) Int
  (ite (< n 0) (negative-power a n) (ite (= n 0) 1 (* a (power a (- n 1))))))
";
const FACTORIAL: &str = "\
(declare-fun negative-factorial (Int) Int)
(define-fun-rec factorial ((n Int)) Int
  (ite (< n 0) (negative-factorial n) (ite (= n 0) 1 (* n (factorial (- n 1))))))
";

impl Expression {
    /// A script that answers `unsat` exactly if the condition holds for all integers.
    pub fn smt_lib(&self) -> String {
        let mut uses = vec![0_u32; self.nodes.len()];
        self.nodes.iter().flat_map(Node::operands).for_each(|operand| uses[operand.0] += 1);
        let mut script = "(set-logic ALL)\n".to_owned();
        for definition in [QUOTIENT, POWER, FACTORIAL] {
            if self.nodes.iter().any(|node| needs(node) == Some(definition)) {
                script += definition;
            }
        }
        script.extend(self.variables().map(|name| format!("(declare-const {} Int)\n", symbol(name))));
        let mut texts: Vec<String> = Vec::with_capacity(self.nodes.len());
        for (index, node) in self.nodes.iter().enumerate() {
            let mut text = text(node, &|term| &texts[term.0]);
            if text.len() > if uses[index] > 1 { LONGEST_SHARED_TERM } else { LONGEST_TERM } {
                script += &format!("(define-fun part{index} () {} {text})\n", sort(node));
                text = format!("part{index}");
            }
            texts.push(text);
        }
        script + &format!("(assert (not {}))\n(check-sat)\n", texts.pop().unwrap_or_default())
    }
}

fn needs(node: &Node) -> Option<&'static str> {
    match node {
        Node::Binary(Binary::Divide, ..) => Some(QUOTIENT),
        Node::Binary(Binary::Power, ..) => Some(POWER),
        Node::Unary(Unary::Factorial, _) => Some(FACTORIAL),
        _ => None,
    }
}

/// The `$` keeps a name such as `div` apart from SMT-LIB's own; other signs are spelled by their code.
fn symbol(name: &str) -> String {
    let spelled = |sign: char| match sign {
        'a'..='z' | 'A'..='Z' | '0'..='9' | '_' => sign.to_string(),
        _ => format!("%{:x}.", u32::from(sign)),
    };
    format!("${}", name.chars().map(spelled).collect::<String>())
}

fn sort(node: &Node) -> &'static str {
    use Binary::{Add, Divide, Multiply, Power, Subtract};
    match node {
        Node::Integer(_) | Node::Variable(_) | Node::IfThenElse(..) => "Int",
        Node::Unary(Unary::Negate | Unary::Factorial, _) => "Int",
        Node::Binary(Add | Subtract | Multiply | Divide | Power, ..) => "Int",
        Node::Truth(_) | Node::Unary(..) | Node::Binary(..) => "Bool",
    }
}

fn text<'t>(node: &Node, of: &dyn Fn(Term) -> &'t str) -> String {
    match *node {
        Node::Integer(ref number) if *number < IBig::ZERO => format!("(- {})", -number),
        Node::Integer(ref number) => number.to_string(),
        Node::Truth(truth) => truth.to_string(),
        Node::Variable(ref name) => symbol(name),
        Node::Unary(Unary::Negate, operand) => format!("(- {})", of(operand)),
        Node::Unary(Unary::Factorial, operand) => format!("(factorial {})", of(operand)),
        Node::Unary(Unary::Not, operand) => format!("(not {})", of(operand)),
        Node::Unary(Unary::Zero, operand) => format!("(= {} 0)", of(operand)),
        Node::Unary(Unary::Even, operand) => format!("(= (mod {} 2) 0)", of(operand)),
        Node::Binary(operator, left, right) => format!("({} {} {})", function(operator), of(left), of(right)),
        Node::IfThenElse(test, then, otherwise) => {
            format!("(ite {} {} {})", of(test), of(then), of(otherwise))
        }
    }
}

fn function(operator: Binary) -> &'static str {
    match operator {
        Binary::Add => "+",
        Binary::Subtract => "-",
        Binary::Multiply => "*",
        Binary::Divide => "quotient",
        Binary::Power => "power",
        Binary::Equal => "=",
        Binary::Unequal => "distinct",
        Binary::Less => "<",
        Binary::AtMost => "<=",
        Binary::Greater => ">",
        Binary::AtLeast => ">=",
        Binary::And => "and",
        Binary::Or => "or",
        Binary::Implies => "=>",
    }
}
