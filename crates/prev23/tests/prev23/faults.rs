//! Memory faults are explained.

use semlab_base::{ErrorKind, Query};

use crate::{answer, query, reports, run};

#[test]
fn messages() {
    let sources = [
        "var p: ^{a: int, b: int}; fun main(): int = p^.b;",
        "var p: ^int; fun main(): bool = p != (nil : ^int) & p^ > 0;",
        "fun main(): void = (4096 : ^int)^ = 1;",
        "var a: [3]int, b: int; fun main(): int = a[3];",
        "fun main(): void = let var b: int, r: {a: [2]int}; in r.a[b - 1] = 1;",
        "fun main(): int = let var p: ^[2]int; in { p = new([2]int); new([9]int); p^[4] };",
        "var a: [2]int, b: [9]int; fun main(): int = { ^b; (^a)^[5] };",
        "fun main(): char = ((\"ab\" : int) + 24 : ^char)^;",
        "fun main(): int = ((new(int) : int) + 1 : ^int)^;",
        "var p: ^int; fun main(): int = {\n  p = new(int);\n  del(p);\n  new(int);\n  p^\n};",
        "var p: ^int; fun main(): void = {\n  p = new(int);\n  del(p);\n  del(p)\n};",
        "var x: int; fun main(): void = del(^x);",
        "fun main(): void = del(^new([2]int)^[1]);",
        "fun f(n: int): ^int = ^n; fun main(): int = f(1)^;",
        "var p: ^int; fun main(): int = { let var l: int; in p = ^l; p^ };",
        "fun f(): int; fun main(): int = f();",
        "fun f(): int; fun g(): int = f(); fun f(): int = 1; fun main(): int = g();",
        "fun putChar(): void; fun main(): void = putChar();",
        "fun main(): void = let fun exit(): void; in exit();",
    ];
    let runtime_errors = |source: &str| {
        run(source).error.into_iter().filter(|error| error.kind == ErrorKind::Runtime).collect()
    };
    insta::assert_snapshot!(reports(&sources, runtime_errors));
}

#[test]
fn extreme_addresses_are_faults_too() {
    for address in ["-1", "-8", "9223372036854775807", "-9223372036854775808", "4563402752", "1073741823"] {
        for body in ["p^", "p^ = 1", "del(p)", "(p : ^[1]int)^[(p : int)]"] {
            let source =
                format!("var p: ^int; fun main(): void = {{ ^p; p = ({address} : ^int); {body}; none }};");
            assert_eq!(run(&source).error.unwrap().kind, ErrorKind::Runtime, "{source}");
        }
    }
}

#[test]
fn freed_blocks_are_used_again_as_zeros() {
    let source = "var p: ^[100000]int, first: ^[100000]int, n: int;
        fun main(): int = {
          first = new([100000]int); first^[7] = 1; del(first);
          while p != first do { del(p); p = new([100000]int); n = n + 1 };
          n * 10 + p^[7]
        };";
    assert_eq!(run(source).value.unwrap(), "100");
}

#[test]
fn a_freed_block_is_used_at_once_if_nothing_else_fits() {
    let source = "fun main(): int = { del(new([20000000]int)); new([20000000]int)^[0] };";
    assert_eq!(crate::trace(&query(source)).value.unwrap(), "0");
}

#[test]
fn output_before_a_fault_is_kept() {
    let source = "fun putInt(n: int): void; fun main(): int = { putInt(12); (nil : ^int)^ };";
    assert_eq!(answer("run", &Query { budget: 1, ..query(source) }).stdout.unwrap(), "12");
}
